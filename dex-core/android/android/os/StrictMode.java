package android.os;

/** Only the policy that permits everything is supplied, which is what libraries set around their own work. */
public final class StrictMode {
    private StrictMode() {}

    public static ThreadPolicy getThreadPolicy() {
        return ThreadPolicy.LAX;
    }

    public static void setThreadPolicy(ThreadPolicy policy) {}

    public static ThreadPolicy allowThreadDiskReads() {
        return ThreadPolicy.LAX;
    }

    public static ThreadPolicy allowThreadDiskWrites() {
        return ThreadPolicy.LAX;
    }

    public static VmPolicy getVmPolicy() {
        return VmPolicy.LAX;
    }

    public static void setVmPolicy(VmPolicy policy) {}

    public static void noteSlowCall(String name) {}

    public static final class ThreadPolicy {
        public static final ThreadPolicy LAX = new ThreadPolicy();

        private ThreadPolicy() {}

        public static final class Builder {
            public Builder() {}

            public Builder(ThreadPolicy start) {}

            public Builder permitAll() {
                return this;
            }

            public Builder permitDiskReads() {
                return this;
            }

            public Builder permitDiskWrites() {
                return this;
            }

            public Builder permitNetwork() {
                return this;
            }

            public ThreadPolicy build() {
                return LAX;
            }
        }
    }

    public static final class VmPolicy {
        public static final VmPolicy LAX = new VmPolicy();

        private VmPolicy() {}

        public static final class Builder {
            public Builder() {}

            public Builder(VmPolicy start) {}

            public Builder permitNonSdkApiUsage() {
                return this;
            }

            public VmPolicy build() {
                return LAX;
            }
        }
    }
}
