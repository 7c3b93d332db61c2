#version 330 core
// The far sea, whose surface and floor are drawn together as one opaque face.

#include "far_terrain.glsl"
#include "daylight.glsl"

// This position is relative to the eye.
out vec3 position;
// Both colours are lit and gamma-encoded.
flat out vec3 floor_color;
flat out vec3 water_color;

const vec3 UP = vec3(0, 1, 0);
// chunk_liquid.frag gives near water the same tint.
const vec3 WATER_TINT = vec3(0.55, 1.0, 0.95);

void main() {
    FarCorner corner = unpack_far_corner();
    position = corner.position;
    gl_Position = corner.projected;

    // The floor and the surface both get the whole sky's light. The surface also has the highest
    // sunlight level.
    vec3 floor_light = encoded(drowned_light(1.0, corner.sun) + darkness());
    floor_color = bytes_of(far_top).rgb / 255.0 * floor_light;

    vec3 surface_light = encoded(daylight(UP, 1.0, 1.0) + darkness());
    water_color = bytes_of(far_side).rgb / 255.0 * surface_light * WATER_TINT;
}
