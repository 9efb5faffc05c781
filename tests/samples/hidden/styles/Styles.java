package styles;

import static kit.Kit.use;

import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/** Decoders written in the manner of well-known obfuscators. */
public class Styles {
    /** Allatori: the key is the caller's name, and the text is walked backwards. */
    static class ByCaller {
        static String decode(String text) {
            StackTraceElement caller = new LinkageError().getStackTrace()[1];
            String key = new StringBuffer(caller.getClassName()).insert(0, caller.getMethodName()).toString();
            char[] out = new char[text.length()];
            for (int i = out.length - 1; i >= 0; i--) out[i] = (char) (text.charAt(i) ^ key.charAt(i % key.length()) & 15);
            return new String(out);
        }

        static String get() { return decode("idif`)n|#mbheiw"); } //> named by caller
    }

    /** Stringer: the key is a hash of a frame of the thread, and results are kept in a map. */
    static class ByThread {
        static final Map<String, String> CACHE = new HashMap<>();

        static Object decode(Object text) {
            String known = CACHE.get(text);
            if (known != null) return known;
            int key = Thread.currentThread().getStackTrace()[3].getMethodName().hashCode();
            CACHE.put((String) text, known = kit.Kit.shift((String) text, key));
            return known;
        }

        static String get() { return (String) decode("\\gc`qRoU`NYP"); } //> from a frame
    }

    /** StringFog: Base64 and a key at each site, behind an interface. */
    static class Fog {
        interface Codec { String decrypt(byte[] data, byte[] key); }

        static class Xor implements Codec {
            public String decrypt(byte[] data, byte[] key) {
                for (int i = 0; i < data.length; i++) data[i] ^= key[i % key.length];
                return new String(data);
            }
        }

        static final Codec CODEC = new Xor();

        static String decrypt(String data, String key) {
            return CODEC.decrypt(Base64.getDecoder().decode(data), Base64.getDecoder().decode(key));
        }

        static void get() {
            use(decrypt("DQoeDAAd", "a2V5")); //> fogged
            use(decrypt("UQ==", "a2V5")); //> :
        }
    }

    /** Paranoid and LSParanoid: a long picks a run of one pool, and seeds its key. */
    static class Pooled {
        static final String[] CHUNKS = {"\u1232\u2418\u36f3\u48bf\u5b68\u6d5d\u7f08"};

        static char at(long id, int i) { return (char) (CHUNKS[0].charAt((int) (id >>> 32) + i) ^ (int) id * (i + 1)); }

        static String getString(long id) {
            char[] out = new char[at(id, 0)];
            for (int i = 0; i < out.length; i++) out[i] = at(id, i + 1);
            return new String(out);
        }

        static String get() { return getString(0x1234L); } //> pooled
    }

    /** Obfuscapk: AES, with a key that is derived at each call. */
    static class Derived {
        static String decrypt(String hex) {
            try {
                PBEKeySpec spec = new PBEKeySpec("password".toCharArray(), "salt".getBytes(), 4, 128);
                byte[] key = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1").generateSecret(spec).getEncoded();
                Cipher cipher = Cipher.getInstance("AES/ECB/PKCS5Padding");
                cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, "AES"));
                byte[] data = new byte[hex.length() / 2];
                for (int i = 0; i < data.length; i++) data[i] = (byte) Integer.parseInt(hex.substring(2 * i, 2 * i + 2), 16);
                return new String(cipher.doFinal(data));
            } catch (Exception e) {
                e.printStackTrace();
                return null;
            }
        }

        static String get() { return decrypt("f41a7530a00713fc5c973d7f1e8eaa49"); } //> derived key
    }

    /** Zelix: the initialiser takes off one layer, and each site the other. */
    static class Layered {
        static final String[] HALF = new String[2];
        static final String[] DONE = new String[2];

        static {
            String[] texts = {"lngt`TmVbb", "g]m[gsReZUSmS[]"};
            for (int slot = 0; slot < 2; slot++) {
                char[] chars = texts[slot].toCharArray();
                for (int i = 0; i < chars.length; i++) chars[i] ^= 1;
                HALF[slot] = new String(chars).intern();
            }
        }

        static String decode(int index, int key) {
            int slot = (index ^ 0x5a5a) & 0xffff;
            if (DONE[slot] == null) DONE[slot] = kit.Kit.shift(HALF[slot], key).intern();
            return DONE[slot];
        }

        static String get() { return decode(0x5a5a, 7); } //> two layers
    }

    /** Branchlock: the key is in the trace of an exception that an instruction throws. */
    static class ByFault {
        static String get() {
            try {
                return "" + (new int[0])[1];
            } catch (RuntimeException e) {
                return kit.Kit.shift("\\gc`qRoUObX_", e.getStackTrace()[0].getMethodName().hashCode()); //> from a fault
            }
        }
    }

    /** DashO: a number at each site, hidden in arithmetic, and a name that looks like the library's. */
    static class Numbered {
        static String valueOf(int key, String text) {
            try {
                char[] chars = text.toCharArray();
                for (int i = 0; i != chars.length; ) chars[i] = (char) (chars[i++] ^ key & 95);
                return String.valueOf(chars, 0, chars.length).intern();
            } catch (RuntimeException e) {
                return null;
            }
        }

        static String get() {
            String flag = "0";
            int key = Integer.parseInt(flag) != 0 ? 1 : 195 / 13;
            return valueOf(key, "azbmj}jk"); //> numbered
        }
    }

    /** DexGuard: two counters, whose parity never changes, choose between real code and decoys. */
    static class Counted {
        static int even = 0;
        static int odd = 1;

        static void decode(String text, int key, Object[] out) {
            char[] chars = text.toCharArray();
            for (int i = 0; i < chars.length; i++) {
                int next = even + 37;
                odd = next % 128;
                chars[i] = (char) (next % 2 == 0 ? chars[i] + key : chars[i] ^ key);
            }
            out[0] = new String(chars);
        }

        static String get() {
            Object[] out = new Object[1];
            int next = (odd ^ 21) + ((odd & 21) << 1);
            even = next % 128;
            if (next % 2 != 0) {
                decode("`lvmwfg", 4, out); //? get: never reached
            } else {
                decode("`lvmwfg", 3, out); //> counted
            }
            return ((String) out[0]).intern();
        }
    }
}
