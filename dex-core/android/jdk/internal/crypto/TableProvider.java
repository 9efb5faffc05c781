package jdk.internal.crypto;

import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.util.Arrays;
import java.util.List;

/** A provider whose services are made by one method, so that no class is loaded before its algorithm is used. */
public abstract class TableProvider extends Provider {
    private static final long serialVersionUID = 1;

    protected TableProvider(String name, String version, String info) {
        super(name, version, info);
    }

    /** Makes the implementation of a service. {@code parameter} is that of {@code Service.newInstance}. */
    protected abstract Object create(String type, String algorithm, Object parameter) throws GeneralSecurityException;

    /** Whether a service is worth trying with a key. */
    protected boolean takesKey(String type, String algorithm, Key key) {
        return true;
    }

    /** Adds a service for each entry, which is its name and then its aliases, with spaces between them. */
    protected final void add(String type, String... entries) {
        for (String entry : entries) {
            List<String> names = Arrays.asList(entry.split(" "));
            putService(new Entry(this, type, names.get(0), names.subList(1, names.size())));
        }
    }

    /** An OID in both of the ways in which it names an algorithm, with a space before each. */
    protected static String bothForms(String oid) {
        return " " + oid + " OID." + oid;
    }

    private static final class Entry extends Service {
        private final TableProvider owner;

        Entry(TableProvider owner, String type, String algorithm, List<String> aliases) {
            super(owner, type, algorithm, owner.getClass().getName(), aliases, null);
            this.owner = owner;
        }

        @Override
        public Object newInstance(Object parameter) throws NoSuchAlgorithmException {
            try {
                return owner.create(getType(), getAlgorithm(), parameter);
            } catch (GeneralSecurityException e) {
                throw new NoSuchAlgorithmException("Error constructing " + getType() + " " + getAlgorithm(), e);
            }
        }

        @Override
        public boolean supportsParameter(Object parameter) {
            return parameter instanceof Key key && owner.takesKey(getType(), getAlgorithm(), key);
        }
    }
}
