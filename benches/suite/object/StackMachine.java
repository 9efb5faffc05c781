package object;

import support.Workload;

/** A small bytecode interpreter: one switch in a loop. */
public final class StackMachine implements Workload {
    private static final int PUSH = 0, LOAD = 1, STORE = 2, ADD = 3, MULTIPLY = 4, XOR = 5, LOOP = 6, HALT = 7;
    /** Mixes a counter into a hash, until the counter is zero. */
    private final int[] code = {
        PUSH, 40_000, STORE, 0,
        LOAD, 1, PUSH, 31, MULTIPLY, LOAD, 0, XOR, STORE, 1,
        LOAD, 0, PUSH, -1, ADD, STORE, 0,
        LOAD, 0, LOOP, 4,
        HALT,
    };

    @Override
    public long run() {
        int[] stack = new int[8], variables = new int[2];
        for (int pc = 0, top = -1; ; ) {
            switch (code[pc++]) {
                case PUSH -> stack[++top] = code[pc++];
                case LOAD -> stack[++top] = variables[code[pc++]];
                case STORE -> variables[code[pc++]] = stack[top--];
                case ADD -> stack[--top] += stack[top + 1];
                case MULTIPLY -> stack[--top] *= stack[top + 1];
                case XOR -> stack[--top] ^= stack[top + 1];
                case LOOP -> pc = stack[top--] != 0 ? code[pc] : pc + 1;
                default -> {
                    return variables[1];
                }
            }
        }
    }
}
