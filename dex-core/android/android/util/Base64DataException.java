package android.util;

import java.io.IOException;

public class Base64DataException extends IOException {
    private static final long serialVersionUID = 1;

    public Base64DataException(String message) {
        super(message);
    }
}
