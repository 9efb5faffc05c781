//! needs: jdk
//! flags: --dir .
//! skip: jit eager deopt checked interp-gc jit-gc: slow, for all that the JDK loads
import java.io.*;
import java.net.HttpCookie;
import java.nio.file.*;
import java.text.*;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.zip.*;
import javax.crypto.*;
import javax.crypto.spec.*;
import javax.xml.parsers.*;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

/** Reading and writing what apps keep: XML, archives, encrypted streams, amounts and dates. */
public class Documents {
    public static void main(String[] args) throws Exception {
        // No handler knows this scheme, so the JDK would fail without looking for any host.
        show(() -> rootText("<!DOCTYPE a PUBLIC 'a' 'elsewhere://a.dtd'><a>b</a>")); //> b
        show(() -> rootText("<!DOCTYPE a SYSTEM 'absent.dtd' [<!ENTITY e SYSTEM 'absent'>]><a>b&e;c</a>")); //> bc
        Files.writeString(Paths.get("near.dtd"), "<!ENTITY e 'near'>");
        show(() -> rootText("<!DOCTYPE a SYSTEM 'near.dtd'><a>&e;</a>")); //> near
        show(() -> DocumentBuilderFactory.newInstance().newDocumentBuilder().parse("absent.xml")); //> FileNotFoundException
        SAXParserFactory.newInstance().newSAXParser().parse(source("<!DOCTYPE a SYSTEM 'absent.dtd'><a/>"), new DefaultHandler());

        show(() -> new ZipFile("absent.zip")); //> FileNotFoundException
        show(() -> firstRead(new byte[] {'a', 'b', 100, 0, 'c'})); //> 60000

        show(() -> decryptByWriting("AES/CBC/PKCS5Padding", new byte[16])); //> IOException
        show(() -> decryptByWriting("AES/CTR/NoPadding", new byte[5])); //> 5
        show(() -> closeEarly("AES/GCM/NoPadding")); //> IOException
        show(() -> closeEarly("AES/CBC/PKCS5Padding")); //> closed
        show(() -> { Mac.getInstance("AESCMAC").init(new SecretKeySpec(new byte[3], "AES")); return null; }); //> InvalidKeyException

        DecimalFormat lakhs = new DecimalFormat("'Rs, '#,##,##0.00");
        show(() -> lakhs.format(-123456789.5) + " " + lakhs.format(999) + " " + lakhs.format(1000L)); //> -Rs, 12,34,56,789.50 Rs, 999.00 Rs, 1,000.00
        show(() -> ((Format) lakhs.clone()).format(new java.math.BigDecimal("1234567"))); //> Rs, 12,34,567.00
        show(() -> lakhs.format(100000, new StringBuffer("1,2 "), new FieldPosition(0))); //> 1,2 Rs, 1,00,000.00
        show(() -> lakhs.parse("Rs, 12,34,567.25")); //> 1234567.25
        lakhs.applyPattern("#,###");
        show(() -> lakhs.format(1234567)); //> 1,234,567
        show(() -> new DecimalFormat("#,##,##0.###").format(12345678.125)); //> 1,23,45,678.125
        show(() -> new DecimalFormat("#,##,##0.0").toPattern() + " " + new DecimalFormat("##00.#").toPattern()); //> #,##,##0.0 00.#
        show(() -> String.format("%0$s %0$s %1$s", "a", "b")); //> a b a

        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kolkata"));
        Date date = new Date(1_000_000_000_000L);
        show(() -> date + " " + Date.parse(date.toString())); //> Sun Sep 09 07:16:40 GMT+05:30 2001 1000000000000
        show(() -> Calendar.getInstance((Locale) null).getFirstDayOfWeek()); //> 1
        show(() -> Locale.forLanguageTag("es-419").getISO3Country() + " " + Locale.UK.getISO3Country()); //> 419 GBR
        show(() -> new File("/a", "/") + " " + new File(new File("a"), "/").getName() + " " + new File("/", "/")); //> /a a /
        show(() -> HttpCookie.parse("a=b; Max-Age=-5").get(0).hasExpired() + " " + new HttpCookie("a", "b").hasExpired()); //> true false
    }

    static InputSource source(String xml) {
        return new InputSource(new StringReader(xml));
    }

    static String rootText(String xml) throws Exception {
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(source(xml)).getDocumentElement().getTextContent();
    }

    /** How much one read gives of a large entry that does not compress, and that has this extra field. */
    static int firstRead(byte[] extra) throws IOException {
        byte[] noise = new byte[100_000];
        new Random(1).nextBytes(noise);
        try (ZipOutputStream archive = new ZipOutputStream(new FileOutputStream("a.zip"))) {
            ZipEntry entry = new ZipEntry("a");
            entry.setExtra(extra);
            archive.putNextEntry(entry);
            archive.write(noise);
        }
        try (ZipFile archive = new ZipFile("a.zip")) {
            return archive.getInputStream(archive.getEntry("a")).read(new byte[60_000]);
        }
    }

    static Cipher decrypting(String name) throws Exception {
        Cipher cipher = Cipher.getInstance(name);
        cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(new byte[16], "AES"), new IvParameterSpec(new byte[16]));
        return cipher;
    }

    static int decryptByWriting(String name, byte[] input) throws Exception {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        try (OutputStream stream = new CipherOutputStream(plain, decrypting(name))) {
            stream.write(input);
        }
        return plain.size();
    }

    static String closeEarly(String name) throws Exception {
        try (InputStream stream = new CipherInputStream(new ByteArrayInputStream(new byte[4096]), decrypting(name))) {
            stream.read();
        }
        return "closed";
    }

    static void show(Callable<Object> body) {
        try {
            System.out.println(body.call());
        } catch (Exception e) {
            System.out.println(e.getClass().getSimpleName());
        }
    }
}
