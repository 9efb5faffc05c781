interface Right { default void greet() { System.out.println("right"); } }

interface Lower extends Left { void greet(); }

class Deserter {}
