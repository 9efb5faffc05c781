package android.os;

/** The part of a binder that concerns its own process. */
public interface IBinder {
    String getInterfaceDescriptor() throws RemoteException;

    IInterface queryLocalInterface(String descriptor);
}
