package io.clearway.core.geometry;

/** Where a body comes closest to an obstacle. The normal and the point give the supporting hyperplane. */
public final class Contact {
    /** Negative on overlap; infinite when there is no contact. */
    public double distance;
    /** The unit normal, from the obstacle toward the body. */
    public double nx;

    public double ny;
    public double nz;
    /** The body's closest point; on a rounded shape, the centre of the rounding. */
    public double px;

    public double py;
    public double pz;

    void set(double distance, double nx, double ny, double nz, double px, double py, double pz) {
        this.distance = distance;
        this.nx = nx;
        this.ny = ny;
        this.nz = nz;
        this.px = px;
        this.py = py;
        this.pz = pz;
    }

    public void set(Contact other) {
        set(other.distance, other.nx, other.ny, other.nz, other.px, other.py, other.pz);
    }

    /** How fast the distance grows as a body at {@code frame} yaws. */
    public double byYaw(Frame frame) {
        return ny * (px - frame.x) - nx * (py - frame.y);
    }

    /** How fast the distance grows as a body at {@code frame} pitches up. */
    public double byPitch(Frame frame) {
        double reach = frame.cosYaw * (px - frame.x) + frame.sinYaw * (py - frame.y);
        return nz * reach - (frame.cosYaw * nx + frame.sinYaw * ny) * (pz - frame.z);
    }
}
