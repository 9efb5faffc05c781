package large;

import java.sql.SQLException;
import support.Workload;

/** A second SQL engine. */
public final class Hsqldb implements Workload {
    private final Database database;

    public Hsqldb() throws SQLException {
        database = new Database(new org.hsqldb.jdbc.JDBCDriver(), "jdbc:hsqldb:mem:orders");
    }

    @Override
    public long run() {
        return database.run();
    }
}
