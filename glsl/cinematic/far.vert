#version 330 core

#include "far_terrain.glsl"
#include "far_air.glsl"
#include "lighting.glsl"

uniform vec2 u_far_start;
uniform float u_occlusion = 1.0;

centroid out vec4 shown; // the colour, and the level distance from the eye
centroid out vec3 grain; // in the cubes that mottle it

void main() {
    FarCorner corner = unpack_far_corner();
    gl_Position = corner.projected;
    grain = corner.grain;

    // The steps of a slope shade each other, so the slope's own light stands in for theirs.
    vec3 seen = sign(corner.normal) * corner.seen_of;
    float direct = dot(corner.seen_of, sqrt(max(sign(corner.normal) * u_light_direction, 0.0)) * 0.85);
    direct = mix(direct, facing_sun(normalize(corner.normal)), 0.7 * corner.steepness) * mountain_shadow(corner.position);
    float sun = corner.is_floor ? corner.sun : 1.0, open = mix(1.0, corner.shade, u_occlusion);
    vec3 lit = ambient_light(seen, sun, 0.0, corner.is_floor) * open
             + sunlight() * direct * (corner.is_floor ? through_water(sun) * sqrt(sun) : vec3(open));
    vec3 color = tinted(corner.color) * (corner.is_emissive ? vec3(GLARE) : sqrt(lit));
    shown = vec4(far_hazed(color, corner.position), range_of(corner, u_far_start));
}
