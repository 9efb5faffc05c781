import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.*;
import static org.junit.Assert.*;

import java.util.*;
import org.junit.*;
import org.junit.rules.TestName;
import org.junit.runner.*;
import org.junit.runner.notification.*;
import org.junit.runners.*;

/** Runs a suite with tests that pass, fail, time out and are skipped. */
@RunWith(Suite.class)
@Suite.SuiteClasses({JUnitWork.Lists.class, JUnitWork.Squares.class})
public class JUnitWork {
    public static class Lists {
        @Rule public TestName name = new TestName();
        List<String> list;

        @BeforeClass
        public static void announce() {
            System.out.println("before the class");
        }

        @Before
        public void fill() {
            list = new ArrayList<>(List.of(name.getMethodName()));
        }

        @Test
        public void passes() {
            assertThat(list, contains(startsWith("pass")));
        }

        @Test
        public void failsToMatch() {
            assertThat(list, hasSize(greaterThan(1)));
        }

        @Test
        public void failsToEqual() {
            assertEquals("failsToBeEqual", list.get(0));
        }

        @Test(expected = IndexOutOfBoundsException.class)
        public void throwsAsExpected() {
            list.get(1);
        }

        @Test(timeout = 200)
        public void timesOut() throws InterruptedException {
            Thread.sleep(60_000);
        }

        @Test
        public void assumes() {
            Assume.assumeTrue(list.isEmpty());
        }

        @Ignore
        @Test
        public void ignored() {}
    }

    @RunWith(Parameterized.class)
    public static class Squares {
        @Parameterized.Parameter(0) public int root;
        @Parameterized.Parameter(1) public int square;

        @Parameterized.Parameters(name = "{0} squared")
        public static Object[][] cases() {
            return new Object[][] {{2, 4}, {3, 9}, {4, 15}};
        }

        @Test
        public void multiplies() {
            assertArrayEquals(new int[] {square}, new int[] {root * root});
        }
    }

    public static void main(String[] args) {
        JUnitCore core = new JUnitCore();
        core.addListener(new RunListener() {
            @Override
            public void testStarted(Description test) {
                System.out.println(test);
            }

            @Override
            public void testFailure(Failure failure) {
                System.out.println("  " + failure.getException());
            }
        });
        Result result = core.run(JUnitWork.class);
        System.out.printf("%d run, %d failed, %d ignored%n", result.getRunCount(), result.getFailureCount(), result.getIgnoreCount());
    }
}
