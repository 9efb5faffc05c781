//! needs: jdk
//! skip: interp baseline jit eager deopt checked interp-gc jit-gc: it tests the readers of key stores, and not an engine
import java.io.*;
import java.security.*;
import java.security.cert.Certificate;
import java.util.*;
import javax.crypto.spec.SecretKeySpec;

/**
 * Changes key stores at random. Each result must be read, or refused with a checked exception. For a longer search, pass
 * a seed and a number of trials.
 */
public class DamagedStores {
    static final char[] PASSWORD = "secret".toCharArray();
    /** Lengths, tags and counts that are at an edge, in DER or as the first byte of an int. */
    static final int[] EDGES = {0, 1, 2, 4, 0x24, 0x30, 0x7f, 0x80, 0x81, 0x83, 0x84, 0xa0, 0xff};

    // OpenSSL wrote these. Without a MAC, a change reaches the code that reads the keys and certificates.
    static final String PLAIN_RSA = ""
            + "MIID3wIBAzCCA9gGCSqGSIb3DQEHAaCCA8kEggPFMIIDwTCCAfcGCSqGSIb3DQEHAaCCAegEggHkMIIB4DCCAdwGCyqGSIb3DQEMCgEDoIIBjTCCAYkG"
            + "CiqGSIb3DQEJFgGgggF5BIIBdTCCAXEwggEboAMCAQICFDq29e5+g5NL0SB10HMjdkMoMKj+MA0GCSqGSIb3DQEBCwUAMAwxCjAIBgNVBAMMAWIwIBcN"
            + "MjYxMjIwMDM1OTMzWhgPMjA1NDA1MDYwMzU5MzNaMAwxCjAIBgNVBAMMAWIwXDANBgkqhkiG9w0BAQEFAANLADBIAkEA4nriq4g5A9OdgDffODCx1Kpe"
            + "j69Kk+t1wFd4FmC1weEoc2ureYJ5YZrXp7Eav5jrC/1mC9eSAN5WZ9Vl+IkWlwIDAQABo1MwUTAdBgNVHQ4EFgQUofto5YZTj7fM27pEipkiAc93MDow"
            + "HwYDVR0jBBgwFoAUofto5YZTj7fM27pEipkiAc93MDowDwYDVR0TAQH/BAUwAwEB/zANBgkqhkiG9w0BAQsFAANBACUUI7Xi1EPcS34cPwx9lVhnFI+H"
            + "Z6kw8RqtSTmBnoEIenP3wAhueWmhjHwvuUbT1h/YLl+z6I9brDt4SJ4W4rAxPDAVBgkqhkiG9w0BCRQxCB4GAGsAZQB5MCMGCSqGSIb3DQEJFTEWBBSb"
            + "XpwASQNbDYOY9fCiCmoHOi1u8jCCAcIGCSqGSIb3DQEHAaCCAbMEggGvMIIBqzCCAacGCyqGSIb3DQEMCgEBoIIBWDCCAVQCAQAwDQYJKoZIhvcNAQEB"
            + "BQAEggE+MIIBOgIBAAJBAOJ64quIOQPTnYA33zgwsdSqXo+vSpPrdcBXeBZgtcHhKHNrq3mCeWGa16exGr+Y6wv9ZgvXkgDeVmfVZfiJFpcCAwEAAQJA"
            + "O2QCQP0uBmTd7pu4O6H5YE11ErTjF7stW80UProJr9d/LNZtDew+UC1WS7C8znv+J8UxMDSQmK/gGs+vw/BBsQIhAP459K/ZAhH37hGHt/X2O8MhkRMj"
            + "s4qJSqQU0NQo3pmzAiEA5A9gA9/CghmR+/Fz96nr977/H37NDibN/LQzkoCCVY0CIQCV6asmfvs/iUozwCp0uiznlkWsWaMoEGmZdETotuj9DQIgEcLg"
            + "x2x1yYwUQnrbfT5OkkzdsaY+cguznyqpmY9Il0ECIFk0a8Ay+QlzAQLrxpTgBwSi4C+FRGwC9To2dGTlnFlcMTwwFQYJKoZIhvcNAQkUMQgeBgBrAGUA"
            + "eTAjBgkqhkiG9w0BCRUxFgQUm16cAEkDWw2DmPXwogpqBzotbvI=";
    static final String PLAIN_EC = ""
            + "MIIDCQIBAzCCAwIGCSqGSIb3DQEHAaCCAvMEggLvMIIC6zCCAfUGCSqGSIb3DQEHAaCCAeYEggHiMIIB3jCCAdoGCyqGSIb3DQEMCgEDoIIBizCCAYcG"
            + "CiqGSIb3DQEJFgGgggF3BIIBczCCAW8wggEVoAMCAQICFHIzKJMHw5bsbhy/B56iPpijDaGHMAoGCCqGSM49BAMCMAwxCjAIBgNVBAMMAWEwIBcNMjYx"
            + "MjIwMDM1OTMyWhgPMjA1NDA1MDYwMzU5MzJaMAwxCjAIBgNVBAMMAWEwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAAR3N9FNkkj0GjQ025S5IjsW7oDW"
            + "Kh7D3ESvENrFCVaepT7VUge9CXRGJf2j4MG4beoh2gYz1m0+po6T+djdFVwuo1MwUTAdBgNVHQ4EFgQUSQ7dmJ3HO7SJBx4rHJUtbZ3C4UAwHwYDVR0j"
            + "BBgwFoAUSQ7dmJ3HO7SJBx4rHJUtbZ3C4UAwDwYDVR0TAQH/BAUwAwEB/zAKBggqhkjOPQQDAgNIADBFAiA8bmuord9rwYDjupuwqoiBYqLTNVw6787s"
            + "tb79HGbehAIhAOsWJAy6t2UO3ymHt05z4Bfi4RdORLOXWEnh5LMb5HHdMTwwFQYJKoZIhvcNAQkUMQgeBgBrAGUAeTAjBgkqhkiG9w0BCRUxFgQUxkyv"
            + "7Q7lnOTkWPMBLc7iBvjnfMgwge8GCSqGSIb3DQEHAaCB4QSB3jCB2zCB2AYLKoZIhvcNAQwKAQGggYowgYcCAQAwEwYHKoZIzj0CAQYIKoZIzj0DAQcE"
            + "bTBrAgEBBCBm83F3/RytWAwFURTn30lCdyCApzqud+jZSjPwmpQlYKFEA0IABHc30U2SSPQaNDTblLkiOxbugNYqHsPcRK8Q2sUJVp6lPtVSB70JdEYl"
            + "/aPgwbht6iHaBjPWbT6mjpP52N0VXC4xPDAVBgkqhkiG9w0BCRQxCB4GAGsAZQB5MCMGCSqGSIb3DQEJFTEWBBTGTK/tDuWc5ORY8wEtzuIG+Od8yA==";
    static final String ENCRYPTED = ""
            + "MIIDcgIBAzCCA2sGCSqGSIb3DQEHAaCCA1wEggNYMIIDVDCCAfUGCSqGSIb3DQEHAaCCAeYEggHiMIIB3jCCAdoGCyqGSIb3DQEMCgEDoIIBizCCAYcG"
            + "CiqGSIb3DQEJFgGgggF3BIIBczCCAW8wggEVoAMCAQICFHIzKJMHw5bsbhy/B56iPpijDaGHMAoGCCqGSM49BAMCMAwxCjAIBgNVBAMMAWEwIBcNMjYx"
            + "MjIwMDM1OTMyWhgPMjA1NDA1MDYwMzU5MzJaMAwxCjAIBgNVBAMMAWEwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAAR3N9FNkkj0GjQ025S5IjsW7oDW"
            + "Kh7D3ESvENrFCVaepT7VUge9CXRGJf2j4MG4beoh2gYz1m0+po6T+djdFVwuo1MwUTAdBgNVHQ4EFgQUSQ7dmJ3HO7SJBx4rHJUtbZ3C4UAwHwYDVR0j"
            + "BBgwFoAUSQ7dmJ3HO7SJBx4rHJUtbZ3C4UAwDwYDVR0TAQH/BAUwAwEB/zAKBggqhkjOPQQDAgNIADBFAiA8bmuord9rwYDjupuwqoiBYqLTNVw6787s"
            + "tb79HGbehAIhAOsWJAy6t2UO3ymHt05z4Bfi4RdORLOXWEnh5LMb5HHdMTwwFQYJKoZIhvcNAQkUMQgeBgBrAGUAeTAjBgkqhkiG9w0BCRUxFgQUxkyv"
            + "7Q7lnOTkWPMBLc7iBvjnfMgwggFXBgkqhkiG9w0BBwGgggFIBIIBRDCCAUAwggE8BgsqhkiG9w0BDAoBAqCB7jCB6zBWBgkqhkiG9w0BBQ0wSTAoBgkq"
            + "hkiG9w0BBQwwGwQILKlDkGEOrYECAQIwDAYIKoZIhvcNAgkFADAdBglghkgBZQMEAQIEEJVTAvd/g/dVnXl+tkjQzhQEgZAf9EUG9H8TuVhgcJ4JibOZ"
            + "fZfxeErBtATp/MolcZANTcXRt6SuTg6YAR6xbHo0TX8U1jubqVE3aBdJPtl8HAZaL881opG2pr6sz5LtDNitwgtrRQBSlJuatZc1Az8qor8nFlHAoc2W"
            + "mCePdWOV54S/Ikm0oT/wjWGQKStfN+bFF7YBQ1go7Wa6YXkoOv4vgoMxPDAVBgkqhkiG9w0BCRQxCB4GAGsAZQB5MCMGCSqGSIb3DQEJFTEWBBTGTK/t"
            + "DuWc5ORY8wEtzuIG+Od8yA==";
    static final String WITH_MAC = ""
            + "MIIDaQIBAzCCAzAGCSqGSIb3DQEHAaCCAyEEggMdMIIDGTCCAfUGCSqGSIb3DQEHAaCCAeYEggHiMIIB3jCCAdoGCyqGSIb3DQEMCgEDoIIBizCCAYcG"
            + "CiqGSIb3DQEJFgGgggF3BIIBczCCAW8wggEVoAMCAQICFHIzKJMHw5bsbhy/B56iPpijDaGHMAoGCCqGSM49BAMCMAwxCjAIBgNVBAMMAWEwIBcNMjYx"
            + "MjIwMDM1OTMyWhgPMjA1NDA1MDYwMzU5MzJaMAwxCjAIBgNVBAMMAWEwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAAR3N9FNkkj0GjQ025S5IjsW7oDW"
            + "Kh7D3ESvENrFCVaepT7VUge9CXRGJf2j4MG4beoh2gYz1m0+po6T+djdFVwuo1MwUTAdBgNVHQ4EFgQUSQ7dmJ3HO7SJBx4rHJUtbZ3C4UAwHwYDVR0j"
            + "BBgwFoAUSQ7dmJ3HO7SJBx4rHJUtbZ3C4UAwDwYDVR0TAQH/BAUwAwEB/zAKBggqhkjOPQQDAgNIADBFAiA8bmuord9rwYDjupuwqoiBYqLTNVw6787s"
            + "tb79HGbehAIhAOsWJAy6t2UO3ymHt05z4Bfi4RdORLOXWEnh5LMb5HHdMTwwFQYJKoZIhvcNAQkUMQgeBgBrAGUAeTAjBgkqhkiG9w0BCRUxFgQUxkyv"
            + "7Q7lnOTkWPMBLc7iBvjnfMgwggEcBgkqhkiG9w0BBwGgggENBIIBCTCCAQUwggEBBgsqhkiG9w0BDAoBAqCBszCBsDAbBgoqhkiG9w0BDAEDMA0ECL0+"
            + "086rCsETAgECBIGQBn9cgtKumvuY3SI4dfJsNbOgYU0YGwBa7Nv0qHdnjZtipF46VHMU8EqHp7BiGRTwyV62xj5f/qEJW7ePy24lStGvD8Lzn8QUxLY+"
            + "iqoFntHtMHrZKXhJGCOevH7wbDV7qtGA8ZJVesEW7GB8tc16ISGp4YS2LmYFuFmC7Ltz1aKdU6T73Enk/esKTA7BxEeKMTwwFQYJKoZIhvcNAQkUMQge"
            + "BgBrAGUAeTAjBgkqhkiG9w0BCRUxFgQUxkyv7Q7lnOTkWPMBLc7iBvjnfMgwMDAhMAkGBSsOAwIaBQAEFM6Yx1FziAIam1UE07jvf0MOYqWtBAim4D7/"
            + "iqYitQIBAg==";

    public static void main(String[] args) throws Exception {
        Random random = new Random(args.length > 0 ? Long.parseLong(args[0]) : 1);
        int trials = args.length > 1 ? Integer.parseInt(args[1]) : 150;
        for (String sample : new String[] {PLAIN_RSA, PLAIN_EC, ENCRYPTED, WITH_MAC}) {
            search("PKCS12", Base64.getDecoder().decode(sample), PASSWORD, random, trials);
        }
        //> PKCS12 held
        //> PKCS12 held
        //> PKCS12 held
        //> PKCS12 held
        search("BKS", written("BKS"), null, random, trials); //> BKS held
        search("BKS", written("BKS"), PASSWORD, random, trials / 5); //> BKS held
        search("UBER", written("UBER"), PASSWORD, random, trials / 5); //> UBER held

        byte[] endless = written("BKS");
        // The count of rounds follows the version and the salt.
        endless[28] = 0x7f;
        try {
            load("BKS", endless, PASSWORD);
        } catch (IOException e) {
            System.out.println(e.getMessage()); //> the key store asks for 2130708432 rounds of hashing, and the limit is 5000000
        }
    }

    static byte[] written(String type) throws Exception {
        KeyStore source = load("PKCS12", Base64.getDecoder().decode(PLAIN_EC), PASSWORD);
        KeyStore store = KeyStore.getInstance(type);
        store.load(null, null);
        store.setKeyEntry("key", source.getKey("key", null), PASSWORD, source.getCertificateChain("key"));
        store.setKeyEntry("secret", new SecretKeySpec(new byte[16], "AES"), PASSWORD, null);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        store.store(file, PASSWORD);
        return file.toByteArray();
    }

    static KeyStore load(String type, byte[] file, char[] password) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(type);
        store.load(new ByteArrayInputStream(file), password);
        return store;
    }

    static void readAll(KeyStore store) throws GeneralSecurityException {
        for (String alias : Collections.list(store.aliases())) {
            Key key = store.getKey(alias, PASSWORD);
            if (key != null) {
                key.getEncoded();
            }
            Certificate certificate = store.getCertificate(alias);
            if (certificate != null) {
                certificate.getEncoded();
                certificate.getPublicKey();
            }
        }
    }

    static void search(String type, byte[] sound, char[] password, Random random, int trials) throws Exception {
        readAll(load(type, sound, password));
        int refused = 0;
        Set<String> faults = new TreeSet<>();
        for (int trial = 0; trial < trials; trial++) {
            byte[] file = damage(sound, random);
            try {
                readAll(load(type, file, password));
            } catch (IOException | GeneralSecurityException expected) {
                refused++;
            } catch (RuntimeException | Error fault) {
                faults.add(fault.getClass() + " " + Arrays.asList(Arrays.copyOf(fault.getStackTrace(), 4)));
            }
        }
        System.out.println(faults.isEmpty() && refused > 0 ? type + " held" : refused + " refused, " + String.join("\n", faults));
    }

    static byte[] damage(byte[] sound, Random random) {
        byte[] file = sound.clone();
        for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
            int at = random.nextInt(file.length);
            int rest = file.length - at;
            switch (random.nextInt(16)) {
                case 0 -> file = Arrays.copyOf(file, at + 1);
                case 1 -> System.arraycopy(file, at + 1, file, at, rest - 1);
                case 2 -> System.arraycopy(file, random.nextInt(at + 1), file, at, Math.min(rest, random.nextInt(40)));
                case 3, 4 -> Arrays.fill(file, at, at + Math.min(rest, random.nextInt(70)), (byte) 0);
                case 5, 6, 7 -> file[at] += random.nextBoolean() ? 1 : -1;
                case 8, 9, 10 -> file[at] ^= 1 << random.nextInt(8);
                default -> file[at] = (byte) EDGES[random.nextInt(EDGES.length)];
            }
        }
        return file;
    }
}
