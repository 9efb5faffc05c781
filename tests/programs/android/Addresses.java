//! needs: jdk
import java.net.URI;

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

        int resolvers = 0;
        for (java.lang.reflect.Method method : URI.class.getDeclaredMethods()) {
            resolvers += method.getName().equals("resolve") ? 1 : 0;
        }
        System.out.println("reflection shows a patched method once: " + resolvers); //> reflection shows a patched method once: 3
    }
}
