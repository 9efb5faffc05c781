package large;

import java.sql.SQLException;
import support.Workload;

/** An SQL engine. */
public final class H2 implements Workload {
    private final Database database;

    public H2() throws SQLException {
        database = new Database(new org.h2.Driver(), "jdbc:h2:mem:orders");
    }

    @Override
    public long run() {
        return database.run();
    }
}
