//! needs: jdk
//! skip: eager deopt checked: compiling this much of the library takes long
//! skip: interp-gc jit-gc: it makes its own collections, and the providers allocate too much
import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.zip.CRC32C;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** A native that has much to do lets collections go ahead, follows its arrays when they move, and lets the VM end. */
public class LongNatives {
    public static void main(String[] args) throws Exception {
        Cipher slow = Cipher.getInstance("DESede/CFB8/NoPadding");
        slow.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(new byte[24], "DESede"), new IvParameterSpec(new byte[8]));
        Cipher fast = Cipher.getInstance("AES/CBC/NoPadding");
        fast.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(new byte[16], "AES"), new IvParameterSpec(new byte[16]));
        MessageDigest digest = MessageDigest.getInstance("SHA-512");

        FutureTask<Long> moved = start(() -> {
            CRC32C checksum = new CRC32C();
            for (int i = 0; i < 10; i++) {
                byte[] sealed = fast.update(new byte[400_000]);
                checksum.update(sealed);
                checksum.update(digest.digest(sealed));
            }
            return checksum.getValue();
        });
        while (!moved.isDone()) {
            System.gc();
        }
        System.out.println(moved.get());

        BigInteger modulus = BigInteger.ONE.shiftLeft(30_000).add(BigInteger.ONE);
        BigInteger exponent = BigInteger.ONE.shiftLeft(10_000_000);
        byte[] huge = new byte[32 << 20];
        FutureTask<?> power = start(() -> BigInteger.TEN.modPow(exponent, modulus));
        FutureTask<?> encryption = start(() -> slow.update(huge, 0, huge.length, huge, 0));
        // The cipher's native is running once its first byte of output is there.
        while (huge[0] == 0) {
            Thread.sleep(1);
        }
        System.gc();
        System.out.println(power.isDone() + " " + encryption.isDone());
    }

    static <T> FutureTask<T> start(Callable<T> work) throws InterruptedException {
        CountDownLatch started = new CountDownLatch(1);
        FutureTask<T> task = new FutureTask<>(() -> {
            started.countDown();
            return work.call();
        });
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        started.await();
        return task;
    }
}
