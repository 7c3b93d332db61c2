#version 330 core
// Far terrain, under this pack's light. The fragment stage is `standard`'s.

#include "far_terrain.glsl"
#include "far_air.glsl"
#include "lighting.glsl"

uniform vec2 u_far_start;
uniform float u_occlusion = 1.0;

// This is the finished colour, with the horizontal distance from the eye in alpha.
centroid out vec4 shown;
// This is the position in a grid of small cubes, to each of which far.frag gives a brightness.
centroid out vec3 grain;

const float NO_BLOCK_LIGHT = 0.0;

void main() {
    FarCorner corner = unpack_far_corner();
    gl_Position = corner.projected;
    grain = corner.grain;

    // A slope stands for a staircase with three kinds of face: walls along x, tops, and walls along
    // z. The light on each is weighted by how much of it is seen.
    vec3 face_signs = sign(corner.normal);
    vec3 mean_normal = face_signs * corner.seen_of;
    vec3 direct_by_axis = sqrt(max(face_signs * u_light_direction, 0.0)) * 0.85;
    float stair_direct = dot(corner.seen_of, direct_by_axis);

    // The steps would shade each other. The light on the smooth slope stands in for that.
    float slope_direct = facing_sun(normalize(corner.normal));
    float direct = mix(stair_direct, slope_direct, 0.7 * corner.steepness);
    direct *= mountain_shadow(corner.position);

    float sun_level = corner.is_floor ? corner.sun : 1.0;
    float unoccluded = mix(1.0, corner.shade, u_occlusion);
    vec3 ambient = ambient_light(mean_normal, sun_level, NO_BLOCK_LIGHT, corner.is_floor);
    vec3 sun_filter = corner.is_floor ? through_water(sun_level) * sqrt(sun_level)
                                      : vec3(unoccluded);
    vec3 linear_light = ambient * unoccluded + sunlight() * direct * sun_filter;

    vec3 color = tinted(corner.color) * (corner.is_emissive ? vec3(GLARE) : sqrt(linear_light));
    shown = vec4(far_hazed(color, corner.position), range_of(corner, u_far_start));
}
