//! compiled: ->dense( ->sparse( ->edges(
/** Switches become trees and tables, in shapes that depend on which keys were common. Every key must still find its case. */
public class SwitchTrees {
    static int dense(int key) {
        switch (key) {
            case -9: return 81 + key;
            case -8: return 64 + key;
            case -7: return 49 + key;
            case -6: return 36 + key;
            case -5:
            case -4: return 16 + key;
            case -3: return 9 + key;
            case -2: return 4 + key;
            case -1: return 1 + key;
            case 0:
            case 1: return 1 + key;
            case 2: return 4 + key;
            case 3: return 9 + key;
            case 4: return 16 + key;
            case 5:
            case 6: return 36 + key;
            case 7: return 49 + key;
            case 8: return 64 + key;
            case 9: return 81 + key;
            case 10:
            case 11: return 24 + key;
            case 12: return 47 + key;
            case 13: return 72 + key;
            case 16: return 62 + key;
            case 17: return 95 + key;
            case 20:
            case 1000:
            case 1001: return 88 + key;
            case 1002: return 54 + key;
            case 1003: return 22 + key;
            case 1004: return 89 + key;
            case 1005:
            case 1006: return 35 + key;
            case 1007: return 11 + key;
            case 1008: return 86 + key;
            case 1009: return 66 + key;
            case 1010:
            case 1011: return 32 + key;
            case 1012: return 18 + key;
            case 1013: return 6 + key;
            case 1014: return 93 + key;
            case 1015:
            case 1016: return 79 + key;
            case 1017: return 75 + key;
            default: return -1;
        }
    }

    static int sparse(int key) {
        switch (key) {
            case -5632: return -8 * key;
            case -3773: return -7 * key;
            case -2376: return -6 * key;
            case -1375: return -5 * key;
            case -704: return -4 * key;
            case -297: return -3 * key;
            case -88: return -2 * key;
            case -11: return -1 * key;
            case 0: return 0 * key;
            case 11: return 1 * key;
            case 88: return 2 * key;
            case 297: return 3 * key;
            case 704: return 4 * key;
            case 1375: return 5 * key;
            case 2376: return 6 * key;
            case 3773: return 7 * key;
            case 5632: return 8 * key;
            case 8019: return 9 * key;
            case 11000: return 10 * key;
            case 14641: return 11 * key;
            default: return -1;
        }
    }

    static int edges(int key) {
        switch (key) {
            case Integer.MIN_VALUE + 0: return key / 2;
            case Integer.MAX_VALUE - 0: return key / 3;
            case Integer.MIN_VALUE + 1: return key / 3;
            case Integer.MAX_VALUE - 1: return key / 4;
            case Integer.MIN_VALUE + 2: return key / 4;
            case Integer.MAX_VALUE - 2: return key / 5;
            case Integer.MIN_VALUE + 3: return key / 5;
            case Integer.MAX_VALUE - 3: return key / 6;
            case Integer.MIN_VALUE + 4: return key / 6;
            case Integer.MAX_VALUE - 4: return key / 7;
            case Integer.MIN_VALUE + 5: return key / 7;
            case Integer.MAX_VALUE - 5: return key / 8;
            case Integer.MIN_VALUE + 6: return key / 8;
            case Integer.MAX_VALUE - 6: return key / 9;
            case Integer.MIN_VALUE + 7: return key / 9;
            case Integer.MAX_VALUE - 7: return key / 10;
            case Integer.MIN_VALUE + 8: return key / 10;
            case Integer.MAX_VALUE - 8: return key / 11;
            case Integer.MIN_VALUE + 9: return key / 11;
            case Integer.MAX_VALUE - 9: return key / 12;
            case Integer.MIN_VALUE + 10: return key / 12;
            case Integer.MAX_VALUE - 10: return key / 13;
            case Integer.MIN_VALUE + 11: return key / 13;
            case Integer.MAX_VALUE - 11: return key / 14;
            case Integer.MIN_VALUE + 12: return key / 14;
            case Integer.MAX_VALUE - 12: return key / 15;
            case Integer.MIN_VALUE + 13: return key / 15;
            case Integer.MAX_VALUE - 13: return key / 16;
            default: return 0;
        }
    }

    static long all(int key) {
        return dense(key) + 31L * sparse(key) + 961L * edges(key);
    }

    public static void main(String[] args) {
        long hash = 0;
        for (int i = 0; i < 3000; i++) {
            hash = hash * 31 + dense(i % 3 == 0 ? 7 : i % 30 - 10) + sparse(i % 2 * 88) + edges(Integer.MAX_VALUE - 14 + i % 30);
        }
        for (int key = -6000; key < 15000; key++) {
            hash = hash * 31 + all(key) + all(Integer.MIN_VALUE + key);
        }
        System.out.println(hash);
    }
}
