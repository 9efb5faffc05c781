//! exit: 42
/** System.exit from a hot loop keeps unfinished output and runs no finally block. */
public class Exit {
    public static void main(String[] args) {
        try {
            for (int i = 0; ; i++) {
                if (i == 5000) {
                    System.out.print("no newline");
                    System.out.flush();
                    System.exit(i / 119);
                }
            }
        } finally {
            System.out.println("finally");
        }
    }
}
