#version 330 core
// The far sea. This stage lights the floor, and the fragment stage puts the water over it.

#include "far_terrain.glsl"
#include "lighting.glsl"

// This position is relative to the eye.
out vec3 position;
// This is the lit, gamma-encoded colour of the floor, with the water's depth in blocks in alpha.
flat out vec4 bed;

const vec3 UP = vec3(0, 1, 0);
const float NO_BLOCK_LIGHT = 0.0;
const bool IS_WET = true;

void main() {
    FarCorner corner = unpack_far_corner();
    position = corner.position;
    gl_Position = corner.projected;

    vec3 ambient = ambient_light(UP, corner.sun, NO_BLOCK_LIGHT, IS_WET);
    vec3 direct = sunlight() * facing_sun(UP) * through_water(corner.sun) * sqrt(corner.sun);
    vec3 floor_color = bytes_of(far_top).rgb / 255.0;
    float water_depth = bytes_of(far_top).a;
    bed = vec4(floor_color * sqrt(ambient + direct), water_depth);
}
