package java.lang;

/** Lays out a throwable, its causes and what it suppressed, as {@code printStackTrace} shows them. */
final class TraceReport {
    private final StringParts lines = new StringParts();
    private Seen seen;

    private TraceReport() {}

    static String[] lines(Throwable thrown) {
        TraceReport report = new TraceReport();
        report.describe(thrown, "", "", new StackTraceElement[0]);
        return report.lines.toArray();
    }

    private void describe(Throwable thrown, String indent, String caption, StackTraceElement[] enclosing) {
        for (; thrown != null; thrown = thrown.getCause(), caption = "Caused by: ") {
            if (!isNew(thrown)) {
                lines.add(indent + caption + "[CIRCULAR REFERENCE: " + thrown + "]");
                return;
            }
            lines.add(indent + caption + thrown);
            StackTraceElement[] frames = thrown.frames();
            int shared = sharedFrames(frames, enclosing);
            for (int i = 0; i < frames.length - shared; i++) {
                lines.add(indent + "\tat " + frames[i]);
            }
            if (shared > 0) {
                lines.add(indent + "\t... " + shared + " more");
            }
            for (Throwable suppressed : thrown.getSuppressed()) {
                describe(suppressed, indent + "\t", "Suppressed: ", frames);
            }
            enclosing = frames;
        }
    }

    private static int sharedFrames(StackTraceElement[] a, StackTraceElement[] b) {
        int shared = 0;
        while (shared < Math.min(a.length, b.length) && a[a.length - 1 - shared].equals(b[b.length - 1 - shared])) {
            shared++;
        }
        return shared;
    }

    private boolean isNew(Throwable thrown) {
        for (Seen link = seen; link != null; link = link.next) {
            if (link.thrown == thrown) {
                return false;
            }
        }
        seen = new Seen(thrown, seen);
        return true;
    }

    private static final class Seen {
        final Throwable thrown;
        final Seen next;

        Seen(Throwable thrown, Seen next) {
            this.thrown = thrown;
            this.next = next;
        }
    }
}
