package object;

import support.Workload;

/** Gravity between a few bodies. */
public final class NBody implements Workload {
    static final class Body {
        double x, y, z, vx, vy, vz, mass;
    }

    static void advance(Body[] bodies, double dt) {
        for (int i = 0; i < bodies.length; i++) {
            Body a = bodies[i];
            for (int j = i + 1; j < bodies.length; j++) {
                Body b = bodies[j];
                double dx = a.x - b.x;
                double dy = a.y - b.y;
                double dz = a.z - b.z;
                double square = dx * dx + dy * dy + dz * dz;
                double pull = dt / (square * Math.sqrt(square));
                a.vx -= dx * b.mass * pull;
                a.vy -= dy * b.mass * pull;
                a.vz -= dz * b.mass * pull;
                b.vx += dx * a.mass * pull;
                b.vy += dy * a.mass * pull;
                b.vz += dz * a.mass * pull;
            }
        }
        for (Body body : bodies) {
            body.x += dt * body.vx;
            body.y += dt * body.vy;
            body.z += dt * body.vz;
        }
    }

    @Override
    public long run() {
        Body[] bodies = new Body[5];
        for (int i = 0; i < bodies.length; i++) {
            Body body = bodies[i] = new Body();
            body.mass = i == 0 ? 40 : 0.01 * i;
            body.x = 5 * i;
            body.z = 0.1 * i;
            body.vy = i == 0 ? 0 : Math.sqrt(40 / body.x);
        }
        for (int step = 0; step < 10_000; step++) {
            advance(bodies, 0.01);
        }
        return Double.doubleToLongBits(bodies[1].x + bodies[4].y);
    }
}
