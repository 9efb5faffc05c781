package jdk.internal.misc;

/** With no virtual threads, each thread is its own carrier. */
public class CarrierThreadLocal<T> extends ThreadLocal<T> {
    public CarrierThreadLocal() {}
}
