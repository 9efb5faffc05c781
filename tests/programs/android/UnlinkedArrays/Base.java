class Base {
    void act() {}
}
