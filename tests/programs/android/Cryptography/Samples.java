/** Files that other programs wrote, in Base64. All but the first two hold the same certificate. */
final class Samples {
    /** A secret key, with the password "open sesame". The other stores have "secret". */
    static final String BKS = ""
            + "AAAAAgAAABQijO81GbRRDMedlvGrw5YrEqZvzQAABhEEAAZzZWNyZXQAAAGij6k6uQAAAAAAAAA8AAAAFDehGS3Igy2xCYLw82Qb"
            + "5s6rSKnGAAAE66B7To7p5huDjfTT4sG2kLXjJMtf6ss6PdMX35gi3/5QAP2XCEP+8dzqvmqz5r4oMvFFSsBW";
    /** A certificate that OpenSSL signed with Ed25519. */
    static final String ED25519 = ""
            + "MIIBLjCB4aADAgECAhRhKWA1p1Bb/3LDLqwBijBnaOjlijAFBgMrZXAwDDEKMAgGA1UEAwwBRTAgFw0yNjEyMjAwMDM0MDlaGA8y"
            + "MTA5MDIwODAwMzQwOVowDDEKMAgGA1UEAwwBRTAqMAUGAytlcAMhAMfGW48QEWrJIEAgjHKiAL6HdymKlNTo6Sw0E1W8D/Hjo1Mw"
            + "UTAdBgNVHQ4EFgQUxeB31AIpDXjSTTAsZYAQ0oUpRq4wHwYDVR0jBBgwFoAUxeB31AIpDXjSTTAsZYAQ0oUpRq4wDwYDVR0TAQH/"
            + "BAUwAwEB/zAFBgMrZXADQQDv/Y5RUu4kf6te31zg29f4GWOUI8C6M2PenWUxc/G6MENSemkycyNgZFvqCXOaQhnxdf+MGTCquYHt"
            + "41SGXMAP";
    /** Bouncy Castle's BKS of version 1. */
    static final String BKS_1 = ""
            + "AAAAAQAAABQ/1WI6tvinVIhl251W8Q7AvaA+lAAABkMBAAdUcnVzdGVkAAABopDfL64AAAAAAAVYLjUwOQAAAXIwggFuMIIBFaAD"
            + "AgECAhRyZfdtfRylsWu0QFs+4DUhapScRjAKBggqhkjOPQQDAjAMMQowCAYDVQQDDAFFMCAXDTI2MTIxOTIzNTMyNVoYDzIxMDkw"
            + "MjA3MjM1MzI1WjAMMQowCAYDVQQDDAFFMFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEk768cxgDtdOPJ0T1SlxHHlyAzlTGSzAU"
            + "6d+uE1PPmjiJPgbZa5zwcG5cvGCX4dyOMD8oGpaODl/8i4IG+ODSJ6NTMFEwHQYDVR0OBBYEFHcjC5ztvStai+TdszPBIZHemJcE"
            + "MB8GA1UdIwQYMBaAFHcjC5ztvStai+TdszPBIZHemJcEMA8GA1UdEwEB/wQFMAMBAf8wCgYIKoZIzj0EAwIDRwAwRAIgffzecyOx"
            + "8gVBFZEW2EvsC1tBTnzeC8YXce821W97duYCIHqwQKce9TLTHtPg1Ohq1/zAvIBR2KI4a2SQgwzUQAQ+ABdm5vcmWl21U9C4PDKK"
            + "61cAhdSL";
    /** Bouncy Castle's UBER. */
    static final String UBER = ""
            + "AAAAAQAAABQnSi020b3QhQFyjgd2Sz/qlRnOegAABlvW4XENXAMmB7AqeozdzlRKTBhdANeJixAapt9aTYDOl9gqyshLTQ+4bJUP"
            + "3tVIdFKCzB8DgI3MfDYW0nodus3xezd/Io2Be506Eo5lYcKZx75DtBU6ubc9PVkErbOIVedVYggIgSYFmtIedYvSfI3UUO9bT070"
            + "MePzNRZexJLYgKOQ8eQ3Pq1mN++9Xr5GXSBbfd87ZSXsSwom3bU8ZPIsFpbJ++CGBmrlMGoeKd0FoCN+AdBM1qdyHJcCxajnXCYL"
            + "2W8w+M1oXpWGzqig2NuA4RDOeOILPKKNgWrCNmltxPwCzUjOOLa7xQNmhxzU7YmKcTuWnejbxKG5DuBPPBzMqzSzP7mWKnW5xbzK"
            + "7N7AQhJgeVt0hzLVlGmCTgArzYXFrZ7TDTJXu7dwrsCBchx/UifsHmuBlNHVfbY4DKwR07NE+zBMSvslF61xTrPf1j0J8cGYXLBX"
            + "uRlIyjLuJYt8qaz62c29GzsQlcRZ+wTYXL9DNAKlrkNWxDXfLDIyRsY1I1RPM1jPUELGEjQEqe3kl7NF2PVnYaqmK2RV9BPAvckJ"
            + "KFTay1qV2YzDPA0Z3seC+D+hlrq5KGg871TvkuachBg2j0KpH9K+XLZ5v4NxjCgB1StzxcSiPPIrsCF2PO7zZy1HhrHtaKd0abzC"
            + "HQga9JQqSMvfWzXkK+DRVudTSIwPdopO0v1j8LX77QmCuEJmYF0bsQAaRWiJhMXfVQkPsZzAV7oao1vL9HDD3j8MYU9piU8RtbkF"
            + "nvQ7+gbfItw7syJ2JgFonwD/JgrpVBulDgGlqbCX31CtXdaq2ZFiLha8LTZF8k5+BHGBULG3uVg=";
    /** Bouncy Castle's PKCS #12, with triple DES and RC2. */
    static final String PKCS12_BER = ""
            + "MIACAQMwgAYJKoZIhvcNAQcBoIAkgASCA4AwgDCABgkqhkiG9w0BBwGggCSABIIBHTCCARkwggEVBgsqhkiG9w0BDAoBAqCBwTCB"
            + "vjApBgoqhkiG9w0BDAEDMBsEFCHH45cp0dyPMFzQ/9+aoaIrO7Z4AgMAyAAEgZBFtAQd+3+kRqas3ezhhayZe+/rLpMcTQ5srAjT"
            + "3dwJmmrq2Q9wIaAS3XxJYgnzyEegBQ0Fw4qvUzbMP0zG8oktVWTUqFONmse3+hAxmVkuIcbivzu6BtkFPMnAfdqRdzgAR1kv88Iq"
            + "JyJKvD1epbRYxBmj5eOBWg43q49f2ftJrUdCD1DVRxWqjwruqWRNPaoxQjAbBgkqhkiG9w0BCRQxDh4MAEMAbABpAGUAbgB0MCMG"
            + "CSqGSIb3DQEJFTEWBBR3Iwuc7b0rWovk3bMzwSGR3piXBAAAAAAAADCABgkqhkiG9w0BBwaggDCAAgEAMIAGCSqGSIb3DQEHATAp"
            + "BgoqhkiG9w0BDAEGMBsEFKLndTIAqHx9XXQluIWfkbB5NNASAgMAyACggASCAeizQDh/3HFVwW/KDT2CgOl97IinZ3+7wsFJZUcu"
            + "JWsQSmgL9XYhJoeHyrwLiYjGIWMZlLtOAI2mP2FWzvv5+Nae5I/BJ5gc2i/7pY2zo9fTp6aQXTK5o9uWgmCflKiPW7Td7iN7wZah"
            + "Jw7yWIK6t4buq0DDFvUFMGlfle8zd6/1gUF33lXVbOu8b4uvrkNqBEtsvlrB1TRJGCUwYTuJAWBgNdFmYajfwxa3X9LUJED6cuuL"
            + "NWLMoZPDXXtkBm+K6kx8IUfQ0FVmpIZQv/cUgpzIwP/cn+TBWR9E6EHJMHWkT9hXRn22bNojyLfTAqa+6UHVV/CBKedie3g14FiN"
            + "1VayePTZogwBhR0HBAhhhRJ77MBpR0Etp1VndE7osU1yAz6dxs34gkNdCHF/y3+xLNqjQULmFiFI2EvN3NJviiP8TsCfwpkgGIz/"
            + "yGl1jEqRAH0hWy19MzILqp36UF+buiHvmzzUtosv1MsT+We3u+jRhO28vjy4ROItMVOd38DZ1+s/DMYcAdg9RVizlq3HgALUb3Gr"
            + "bf8bqmNw1ss0L3a8lVt1YnpfWBUmL8+2nd09qRz75wp2Yn20EaE3zuqh0vwz7+QiAUGOJEpYvS5+2P1dWS4kSWNix7Wz2MxTfzrO"
            + "2/s5gVF2q+gA/AAAAAAAAAAAAAAAAAAAAAAAADA+MCEwCQYFKw4DAhoFAAQUVGd1iZl1YvTa//QXzf+Ng6r+eXAEFDvHnIbAOdJs"
            + "P6saTpZeMgJ/goaGAgMBkAAAAA==";
    /** OpenSSL's PKCS #12, with PBES2. */
    static final String PKCS12_AES = ""
            + "MIIENgIBAzCCA+0GCSqGSIb3DQEHAaCCA94EggPaMIID1jCCAnEGCSqGSIb3DQEHBqCCAmIwggJeAgEAMIICVwYJKoZIhvcNAQcB"
            + "MFYGCSqGSIb3DQEFDTBJMCgGCSqGSIb3DQEFDDAbBAhHFf70FS7DwwIBAjAMBggqhkiG9w0CCQUAMB0GCWCGSAFlAwQBKgQQIgAa"
            + "yBUuXP4YEi16/jowWoCCAfCVqpBxuvogVHO81RkrLT84WE8/sY+hMMNv/EJI7HHERMYKVW8/jv7H1K0jWJJDYZePZgwLnEfLHBa1"
            + "ZhpJrD4xynsR0lNYeFbIQOQ8rT/tRNc9/zLS1cNCycyD7vBZ5DqoGM9VKFfQQ1EGUIMJeFW/w3zeoLQbtsvkjTQkEXJ+YFJtUsOA"
            + "oYGF3CkjjAFNPnFw8tA503EXUgDRC0FCRy1m+gF+CTvElX4eHsBrrV8UoqLSgc2Cck/kWpEqACCE1bkPlXTnnyj6OYtUvSXydyJW"
            + "DQWlfAk0dgrAlFfIL43r2/Szhdg6os/XM12t7WRLqNANWCl/oSj2figr+ZO2CHtOGRxssyBJMbVf+lzv34fpsfFf9Ga71hyJMWo/"
            + "DtOMTMmBqosQhZjZZcsILaXBB4gHtW6NwCK71dXuDdlxYXAFKa9Ug9C3Tsetdz1W6ykfeFWIFLyPX7JBLvVVDTNrfB6qvV1wxbxC"
            + "B1JTgBWj3JOHX7vaMAK/msoRLjKHjQlty6/hlVOmLu9DNjgZQE/jpK8xhTFGkkAJcvSlJoL2GjFR0gBDc0vp1UqKxYnUjTkstkvD"
            + "UuVlhfvtWr8kpDkqcTNhFwbCihkI14qDifDN+7w0LGChTRDP50gUlsZRpC087iwnfqfd0ln/3n+cznY89q/zMIIBXQYJKoZIhvcN"
            + "AQcBoIIBTgSCAUowggFGMIIBQgYLKoZIhvcNAQwKAQKgge4wgeswVgYJKoZIhvcNAQUNMEkwKAYJKoZIhvcNAQUMMBsECLyey7Ge"
            + "/Z9qAgECMAwGCCqGSIb3DQIJBQAwHQYJYIZIAWUDBAEqBBBslk6KB24j62BjCFcNmqZMBIGQYkc/38S+qGfNtncC9hHD7n8sw0MB"
            + "JZStLzQxDKc5EMPDoixbtCDNZDwo4a4MpI/h+FBDhr5aid0oP/MSVhN2VZWh1gW0MaAJuozGq0fZxxYy6kEPCYntBItXPeNej+Yl"
            + "kT78s0JBTSK36gjKUkt3Y9jUnJc097ItQf54n0nz4wLKxLkZheM+F+gsSHRWdyLLMUIwGwYJKoZIhvcNAQkUMQ4eDABDAGwAaQBl"
            + "AG4AdDAjBgkqhkiG9w0BCRUxFgQUbcKcwuU5wz1spZo5oHZHNtgjEqQwQDAxMA0GCWCGSAFlAwQCAQUABCATEDJGFUP6Dkn5JWio"
            + "X3AqsHJ2cFRCMWFC77x6uPPHIgQIG7NHIlBWrUACAQI=";
    /** OpenSSL's PKCS #7. */
    static final String PKCS7 = ""
            + "MIIBnQYJKoZIhvcNAQcCoIIBjjCCAYoCAQExADALBgkqhkiG9w0BBwGgggFyMIIBbjCCARWgAwIBAgIUcmX3bX0cpbFrtEBbPuA1"
            + "IWqUnEYwCgYIKoZIzj0EAwIwDDEKMAgGA1UEAwwBRTAgFw0yNjEyMTkyMzUzMjVaGA8yMTA5MDIwNzIzNTMyNVowDDEKMAgGA1UE"
            + "AwwBRTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IABJO+vHMYA7XTjydE9UpcRx5cgM5UxkswFOnfrhNTz5o4iT4G2Wuc8HBuXLxg"
            + "l+HcjjA/KBqWjg5f/IuCBvjg0iejUzBRMB0GA1UdDgQWBBR3Iwuc7b0rWovk3bMzwSGR3piXBDAfBgNVHSMEGDAWgBR3Iwuc7b0r"
            + "Wovk3bMzwSGR3piXBDAPBgNVHRMBAf8EBTADAQH/MAoGCCqGSM49BAMCA0cAMEQCIH383nMjsfIFQRWRFthL7AtbQU583gvGF3Hv"
            + "NtVve3bmAiB6sECnHvUy0x7T4NToatf8wLyAUdiiOGtkkIMM1EAEPjEA";

    static java.io.InputStream open(String sample) {
        return new java.io.ByteArrayInputStream(java.util.Base64.getDecoder().decode(sample));
    }
}
