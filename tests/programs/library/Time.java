//! needs: jdk
import java.time.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;

public class Time {
    public static void main(String[] args) {
        ZonedDateTime gap = ZonedDateTime.of(2021, 3, 28, 2, 30, 0, 0, ZoneId.of("Europe/Berlin"));
        System.out.println(gap + " " + gap.withZoneSameInstant(ZoneId.of("Asia/Kolkata")) + " " + gap.toEpochSecond());
        System.out.println(gap.format(DateTimeFormatter.ofPattern("EEEE d MMMM uuuu, HH:mm z", Locale.US)));
        System.out.println(gap.format(DateTimeFormatter.ofLocalizedDate(FormatStyle.LONG).withLocale(Locale.ITALY)));
        System.out.println(Period.between(LocalDate.parse("2000-02-29"), gap.toLocalDate()) + " " + Duration.parse("PT100M").plusNanos(5));
        System.out.println(gap.with(TemporalAdjusters.lastInMonth(DayOfWeek.FRIDAY)).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
        Calendar calendar = GregorianCalendar.from(gap);
        calendar.add(Calendar.MONTH, 7);
        System.out.println(calendar.toInstant() + " " + calendar.getTimeZone().getOffset(calendar.getTimeInMillis()));
        System.out.println(Math.abs(Instant.now().toEpochMilli() - System.currentTimeMillis()) < 60_000);
        System.out.println(ZoneId.systemDefault().equals(TimeZone.getDefault().toZoneId()));
    }
}
