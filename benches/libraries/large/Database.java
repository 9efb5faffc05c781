package large;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** Fills two tables in memory, joins them, and rolls it all back. */
final class Database {
    private static final String REPORT = "SELECT customer, COUNT(*), SUM(amount * cents)"
            + " FROM orders JOIN lines ON lines.order_id = orders.id"
            + " WHERE article LIKE ? GROUP BY customer ORDER BY 3 DESC, 1";

    private final Order[] orders = Order.samples(40);
    private final Connection connection;

    Database(Driver driver, String url) throws SQLException {
        connection = driver.connect(url, new Properties());
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, customer VARCHAR(80))");
            statement.execute("CREATE TABLE lines (order_id BIGINT, article VARCHAR(40), amount INT, cents INT)");
            statement.execute("CREATE INDEX by_order ON lines (order_id)");
        }
        connection.setAutoCommit(false);
    }

    long run() {
        try {
            insert();
            long sum = report("%") + report("%e%");
            connection.rollback();
            return sum;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private void insert() throws SQLException {
        try (PreparedStatement addOrder = connection.prepareStatement("INSERT INTO orders VALUES (?, ?)");
                PreparedStatement addLine = connection.prepareStatement("INSERT INTO lines VALUES (?, ?, ?, ?)")) {
            for (Order order : orders) {
                addOrder.setLong(1, order.id);
                addOrder.setString(2, order.customer);
                addOrder.executeUpdate();
                for (Order.Line line : order.lines) {
                    addLine.setLong(1, order.id);
                    addLine.setString(2, line.article);
                    addLine.setInt(3, line.count);
                    addLine.setInt(4, (int) (100 * line.price));
                    addLine.executeUpdate();
                }
            }
        }
    }

    private long report(String pattern) throws SQLException {
        try (PreparedStatement query = connection.prepareStatement(REPORT)) {
            query.setString(1, pattern);
            long sum = 0;
            try (ResultSet rows = query.executeQuery()) {
                while (rows.next()) {
                    sum = 31 * sum + rows.getString(1).hashCode() + rows.getInt(2) + rows.getLong(3);
                }
            }
            return sum;
        }
    }
}
