package org.example.toy;

import android.content.Context;
import android.os.Build;
import java.io.IOException;

/** What the tests of stubs and settings change. */
public class Stubbed {
    interface Source {
        String key();

        int other();
    }

    static final String SALT = new String("salt");
    static int rounds;

    static String fetch() throws IOException {
        return "fetched";
    }

    static String guarded() {
        try {
            return fetch();
        } catch (IOException e) {
            return "caught " + e.getMessage();
        }
    }

    static native Source source();

    static String viaInterface() {
        return source().key();
    }

    static int unstubbed() {
        return source().other();
    }

    static String viaService(Context context) {
        return ((Source) context.getSystemService("keys")).key();
    }

    static String settings() {
        return SALT + " " + rounds + " " + Build.MODEL;
    }
}
