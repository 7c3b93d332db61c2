#version 330 core
// The far sea, which is drawn with its floor in one opaque face.

#include "far_terrain.glsl"
#include "daylight.glsl"

out vec3 position; // as seen from the eye
flat out vec3 floor_color, water_color;

void main() {
    FarCorner corner = unpack_far_corner();
    position = corner.position;
    gl_Position = corner.projected;
    floor_color = bytes_of(far_top).rgb / 255.0 * encoded(drowned_light(1.0, corner.sun) + darkness());
    water_color = bytes_of(far_side).rgb / 255.0 * encoded(daylight(vec3(0, 1, 0), 1.0, 1.0) + darkness()) * vec3(0.55, 1.0, 0.95);
}
