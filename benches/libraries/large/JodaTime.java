package large;

import java.util.Locale;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.joda.time.Period;
import org.joda.time.format.DateTimeFormat;
import org.joda.time.format.DateTimeFormatter;
import org.joda.time.format.ISODateTimeFormat;
import support.Workload;

/** Formats, parses and adds dates. */
public final class JodaTime implements Workload {
    private final DateTimeFormatter words = DateTimeFormat.forPattern("EEEE d MMMM yyyy, HH:mm").withLocale(Locale.US);
    private final DateTimeFormatter iso = ISODateTimeFormat.dateTime().withOffsetParsed();
    private final DateTime start = new DateTime(2001, 2, 3, 4, 5, DateTimeZone.forOffsetHours(2));

    @Override
    public long run() {
        long sum = 0;
        for (int i = 0; i < 300; i++) {
            DateTime date = start.plusMonths(i).plusHours(37 * i);
            sum += iso.parseDateTime(iso.print(date)).getWeekOfWeekyear();
            sum += words.parseLocalDateTime(words.print(date)).getDayOfYear();
            sum += new Period(start, date).toString().hashCode();
        }
        return sum;
    }
}
