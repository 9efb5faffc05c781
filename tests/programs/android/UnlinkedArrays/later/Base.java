class Base {
    final void act() {}
}
