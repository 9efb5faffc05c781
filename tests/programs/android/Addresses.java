//! needs: jdk
//! skip: deopt checked interp-gc jit-gc: slow, for all that the JDK loads
import java.net.*;
import java.util.*;

/** URI and URL, where Android's differ from OpenJDK's. */
public class Addresses {
    public static void main(String[] args) throws Exception {
        System.out.println(new URI("https://my_host.example.com/a").getHost()); //> my_host.example.com
        System.out.println(new URI("https://_sip.example.com/a").getHost()); //> null
        URI base = new URI("http://a/b/c/d;p?q");
        System.out.println(base.resolve("?y") + " " + base.resolve("")); //> http://a/b/c/d;p?y http://a/b/c/d;p?q
        System.out.println(base.resolve("../../../g") + " " + base.resolve("/./g")); //> http://a/g http://a/g
        System.out.println(base.resolve("g/../h#s") + " " + base.resolve("//g/../x")); //> http://a/b/c/h#s http://g/../x
        System.out.println(new URI("/a/b").relativize(new URI("/a/b/c?q"))); //> b/c?q
        System.out.println(new URI("/a/b").relativize(new URI("/x/c"))); //> /x/c

        URL page = new URL("https://example.com/a/./b/../c?q");
        System.out.println(page.getPath() + " " + new URL(page, "?r") + " " + new URL(page, "../../d")); //> /a/c https://example.com/a/c?r https://example.com/d
        System.out.println(new URL(page, "//other") + " " + new URL("http://a\\b/c").getHost()); //> https://other a
        System.out.println(new URL("file:///a") + " " + new URL("http://a/b?") + " " + new URL("http", "a", "b")); //> file:///a http://a/b http://a/b
        System.out.println(new URL("http://u:p@[::1]:80/").getPort() + " " + new URL("http://localhost/").equals(new URL("http://127.0.0.1/"))); //> 80 false
        try {
            URLDecoder.decode("%+1", "UTF-8");
        } catch (IllegalArgumentException refusal) {
            System.out.println(refusal.getMessage()); //> URLDecoder: Illegal hex characters in escape (%) pattern : %+1
        }
        System.out.println(InetAddress.getByName("2001:db8:0:0:1:0:0:1") + " " + InetAddress.getByName("::1")); //> /2001:db8::1:0:0:1 /::1

        CookieManager cookies = new CookieManager();
        cookies.put(base, Map.of("Set-Cookie", List.of("x=1; path=/b", "y=2; path=/b")));
        System.out.println(cookies.get(base, Map.of()) + " " + cookies.get(new URI("http://a/bb"), Map.of())); //> {Cookie=[x=1; y=2]} {}
        System.out.println(HttpCookie.domainMatches(".a.com", "x.y.a.com")); //> true

        int resolvers = 0;
        for (java.lang.reflect.Method method : URI.class.getDeclaredMethods()) {
            resolvers += method.getName().equals("resolve") ? 1 : 0;
        }
        System.out.println("reflection shows a patched method once: " + resolvers); //> reflection shows a patched method once: 3
    }
}
