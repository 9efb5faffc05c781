package android.os;

import android.util.AndroidException;

/** Nothing here throws it, but much code catches it. */
public class RemoteException extends AndroidException {
    private static final long serialVersionUID = 1;

    public RemoteException() {}

    public RemoteException(String message) {
        super(message);
    }
}
