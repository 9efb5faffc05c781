package javax.crypto;

import java.nio.ByteBuffer;
import java.security.AlgorithmParameters;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import jdk.internal.crypto.PipelineCipher;
import sun.security.jca.ProviderList;
import sun.security.jca.Providers;

/**
 * Stands for the cipher of whichever provider accepts the key and the parameters. As on Android, that is chosen afresh
 * at each initialisation, and nothing is remembered from the one before; OpenJDK keeps its first choice.
 */
final class ChoosingCipher extends CipherSpi {
    /** What a cipher is to be initialised with. */
    private abstract static class Request {
        final Key key;

        Request(Key key) {
            this.key = key;
        }

        abstract void init(CipherSpi cipher) throws InvalidKeyException, InvalidAlgorithmParameterException;
    }

    /** A name that a provider may list, and the parts of the transformation that it leaves out, or else null. */
    private static final class Spelling {
        final String name;
        final String mode;
        final String padding;

        Spelling(String name, String mode, String padding) {
            this.name = name;
            this.mode = mode;
            this.padding = padding;
        }
    }

    private final String transformation;
    /** The fullest first. */
    private final Spelling[] spellings;
    /** Null unless the program named one. */
    private final Provider onlyProvider;
    private Provider provider;
    private CipherSpi chosen;
    /**
     * The installed providers, if {@code chosen} is the first of their ciphers that has the transformation, and is
     * one of those that keep nothing from one initialisation to the next. It can then be tried without a search.
     */
    private ProviderList firstAmong;

    ChoosingCipher(String transformation, Provider onlyProvider) throws NoSuchAlgorithmException {
        this.transformation = transformation;
        this.onlyProvider = onlyProvider;
        spellings = spellingsOf(transformation);
        try {
            if (choose(null)) {
                return;
            }
        } catch (InvalidKeyException | InvalidAlgorithmParameterException e) {
            throw new AssertionError("no cipher was initialised", e);
        }
        throw new NoSuchAlgorithmException(onlyProvider == null
                ? "No provider found for " + transformation
                : "Provider " + onlyProvider.getName() + " does not provide " + transformation);
    }

    private static Spelling[] spellingsOf(String transformation) throws NoSuchAlgorithmException {
        if (transformation == null || transformation.isEmpty()) {
            throw new NoSuchAlgorithmException("No transformation given");
        }
        List<String> parts = new ArrayList<>();
        for (String part : transformation.split("/")) {
            if (!part.isEmpty()) {
                parts.add(part.trim());
            }
        }
        if (parts.size() == 1) {
            return new Spelling[] {new Spelling(parts.get(0), null, null)};
        }
        if (parts.size() != 3) {
            throw new NoSuchAlgorithmException("Invalid transformation format:" + transformation);
        }
        String cipher = parts.get(0);
        String mode = parts.get(1);
        String padding = parts.get(2);
        return new Spelling[] {
            new Spelling(cipher + "/" + mode + "/" + padding, null, null),
            new Spelling(cipher + "/" + mode, null, padding),
            new Spelling(cipher + "//" + padding, mode, null),
            new Spelling(cipher, mode, padding),
        };
    }

    Provider provider() {
        return provider;
    }

    /**
     * Takes the first cipher that has the transformation and accepts the request, if there is a request. If none does,
     * it throws what the first to refuse threw, or else returns false.
     */
    private boolean choose(Request request) throws InvalidKeyException, InvalidAlgorithmParameterException {
        ProviderList installed = Providers.getProviderList();
        if (firstAmong == installed && tryChosen(request)) {
            return true;
        }
        List<Provider> providers = onlyProvider == null ? installed.providers() : List.of(onlyProvider);
        Exception firstRefusal = null;
        int candidates = 0;
        for (int i = 0; i < providers.size(); i++) {
            for (Spelling spelling : spellings) {
                Provider.Service service = providers.get(i).getService("Cipher", spelling.name);
                if (service == null) {
                    continue;
                }
                candidates++;
                try {
                    if (isWorthTrying(service, request) && tryService(service, spelling, request)) {
                        firstAmong = candidates == 1 && chosen instanceof PipelineCipher ? installed : null;
                        return true;
                    }
                } catch (InvalidKeyException | InvalidAlgorithmParameterException | RuntimeException e) {
                    firstRefusal = firstRefusal == null ? e : firstRefusal;
                }
            }
        }
        if (firstRefusal instanceof InvalidKeyException e) {
            throw e;
        }
        if (firstRefusal instanceof InvalidAlgorithmParameterException e) {
            throw e;
        }
        if (firstRefusal instanceof RuntimeException e) {
            throw e;
        }
        return false;
    }

    private boolean tryChosen(Request request) {
        try {
            request.init(chosen);
            return true;
        } catch (InvalidKeyException | InvalidAlgorithmParameterException | RuntimeException searchFindsItAgain) {
            return false;
        }
    }

    private boolean isWorthTrying(Provider.Service service, Request request) {
        return onlyProvider != null || request == null || request.key == null || service.supportsParameter(request.key);
    }

    private boolean tryService(Provider.Service service, Spelling spelling, Request request)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (!allows(service, "SupportedModes", spelling.mode)
                || !allows(service, "SupportedPaddings", spelling.padding)) {
            return false;
        }
        CipherSpi cipher;
        try {
            cipher = (CipherSpi) service.newInstance(null);
            if (spelling.mode != null) {
                cipher.engineSetMode(spelling.mode);
            }
            if (spelling.padding != null) {
                cipher.engineSetPadding(spelling.padding);
            }
        } catch (NoSuchAlgorithmException | NoSuchPaddingException e) {
            return false;
        }
        if (request != null) {
            request.init(cipher);
        }
        chosen = cipher;
        provider = service.getProvider();
        return true;
    }

    /** A service may have a pattern of the modes or paddings that it takes. */
    private static boolean allows(Provider.Service service, String attribute, String value) {
        String pattern = value == null ? null : service.getAttribute(attribute);
        return pattern == null || value.toUpperCase(Locale.ROOT).matches(pattern.toUpperCase(Locale.ROOT));
    }

    private void init(Request request) throws InvalidKeyException, InvalidAlgorithmParameterException {
        if (choose(request)) {
            return;
        }
        Key key = request.key;
        String described = key == null ? "a null key" : key.getAlgorithm() + " key of class "
                + key.getClass().getName() + " and export format " + key.getFormat();
        throw new InvalidKeyException("No provider offers " + transformation + " for " + described);
    }

    @Override
    protected void engineInit(int operation, Key given, SecureRandom random) throws InvalidKeyException {
        try {
            init(new Request(given) {
                @Override
                void init(CipherSpi cipher) throws InvalidKeyException {
                    cipher.engineInit(operation, key, random);
                }
            });
        } catch (InvalidAlgorithmParameterException e) {
            throw new InvalidKeyException(e);
        }
    }

    @Override
    protected void engineInit(int operation, Key given, AlgorithmParameterSpec spec, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        init(new Request(given) {
            @Override
            void init(CipherSpi cipher) throws InvalidKeyException, InvalidAlgorithmParameterException {
                cipher.engineInit(operation, key, spec, random);
            }
        });
    }

    @Override
    protected void engineInit(int operation, Key given, AlgorithmParameters parameters, SecureRandom random)
            throws InvalidKeyException, InvalidAlgorithmParameterException {
        init(new Request(given) {
            @Override
            void init(CipherSpi cipher) throws InvalidKeyException, InvalidAlgorithmParameterException {
                cipher.engineInit(operation, key, parameters, random);
            }
        });
    }

    @Override
    protected void engineSetMode(String mode) throws NoSuchAlgorithmException {
        chosen.engineSetMode(mode);
    }

    @Override
    protected void engineSetPadding(String padding) throws NoSuchPaddingException {
        chosen.engineSetPadding(padding);
    }

    @Override
    protected int engineGetBlockSize() {
        return chosen.engineGetBlockSize();
    }

    @Override
    protected int engineGetOutputSize(int length) {
        return chosen.engineGetOutputSize(length);
    }

    @Override
    protected byte[] engineGetIV() {
        return chosen.engineGetIV();
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        return chosen.engineGetParameters();
    }

    @Override
    protected void engineUpdateAAD(byte[] input, int offset, int length) {
        chosen.engineUpdateAAD(input, offset, length);
    }

    @Override
    protected void engineUpdateAAD(ByteBuffer input) {
        chosen.engineUpdateAAD(input);
    }

    @Override
    protected byte[] engineUpdate(byte[] input, int offset, int length) {
        return chosen.engineUpdate(input, offset, length);
    }

    @Override
    protected int engineUpdate(byte[] input, int offset, int length, byte[] output, int outputOffset)
            throws ShortBufferException {
        return chosen.engineUpdate(input, offset, length, output, outputOffset);
    }

    @Override
    protected int engineUpdate(ByteBuffer input, ByteBuffer output) throws ShortBufferException {
        return chosen.engineUpdate(input, output);
    }

    @Override
    protected byte[] engineDoFinal(byte[] input, int offset, int length)
            throws IllegalBlockSizeException, BadPaddingException {
        return chosen.engineDoFinal(input, offset, length);
    }

    @Override
    protected int engineDoFinal(byte[] input, int offset, int length, byte[] output, int outputOffset)
            throws ShortBufferException, IllegalBlockSizeException, BadPaddingException {
        return chosen.engineDoFinal(input, offset, length, output, outputOffset);
    }

    @Override
    protected int engineDoFinal(ByteBuffer input, ByteBuffer output)
            throws ShortBufferException, IllegalBlockSizeException, BadPaddingException {
        return chosen.engineDoFinal(input, output);
    }

    @Override
    protected byte[] engineWrap(Key key) throws IllegalBlockSizeException, InvalidKeyException {
        return chosen.engineWrap(key);
    }

    @Override
    protected Key engineUnwrap(byte[] wrapped, String algorithm, int type)
            throws InvalidKeyException, NoSuchAlgorithmException {
        return chosen.engineUnwrap(wrapped, algorithm, type);
    }
}
