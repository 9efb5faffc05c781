//! compiled: ->packed( ->sparse( ->strings( ->enums(
/** Switches whose cases are first taken only after they are hot. */
public class Switches {
    enum Suit { CLUBS, DIAMONDS, HEARTS, SPADES }

    static int packed(int key) {
        int result = 0;
        switch (key) {
            case -2: result += 1;
            case -1: result += 2; break;
            case 0: return 30;
            case 1: case 2: result = 4; break;
            case 4: result = 5;
            default: result += 100;
        }
        return result;
    }

    static int sparse(int key) {
        return switch (key) {
            case Integer.MIN_VALUE -> 1;
            case -1000 -> 2;
            case 0 -> 3;
            case 77, 1 << 20 -> 4;
            case Integer.MAX_VALUE -> 5;
            default -> -1;
        };
    }

    static int strings(String key) {
        return switch (key) {
            case "Aa" -> 1;
            case "BB" -> 2; // The same hash code as "Aa".
            case "" -> 3;
            default -> 0;
        };
    }

    static int enums(Suit suit) {
        return switch (suit) {
            case HEARTS, DIAMONDS -> 1;
            case SPADES -> 2;
            default -> 3;
        };
    }

    public static void main(String[] args) {
        int sum = 0;
        for (int i = 0; i < 200; i++) {
            sum += packed(0) + sparse(77) + strings("Aa") + enums(Suit.CLUBS);
        }
        System.out.println(sum);
        for (int key : new int[] {Integer.MIN_VALUE, -1000, -3, -2, -1, 0, 1, 2, 3, 4, 5, 1 << 20, Integer.MAX_VALUE}) {
            System.out.println(key + " " + packed(key) + " " + sparse(key));
        }
        System.out.println("" + strings("Aa") + strings("BB") + strings("C#") + strings(""));
        for (Suit suit : Suit.values()) {
            System.out.println(suit + " " + enums(suit));
        }
    }
}
