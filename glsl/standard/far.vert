#version 330 core
// Far terrain. A face is only a few pixels across, so light and haze are computed for each vertex.

#include "far_terrain.glsl"
#include "far_air.glsl"
#include "daylight.glsl"

uniform vec2 u_far_start;
uniform float u_occlusion = 1.0;

// This is the finished colour, with the horizontal distance from the eye in alpha.
centroid out vec4 shown;
// This is the position in a grid of small cubes, to each of which far.frag gives a brightness.
centroid out vec3 grain;

// Glowing blocks are drawn with this gamma-encoded light, wherever they are.
const vec3 EMISSIVE_LIGHT = vec3(1.05);

void main() {
    FarCorner corner = unpack_far_corner();
    gl_Position = corner.projected;
    grain = corner.grain;

    // A slope stands for a staircase with three kinds of face: walls along x, tops, and walls along
    // z. Each gets the light that chunk.vert gives it in the open, weighted by how much is seen.
    vec3 face_signs = sign(corner.normal);
    vec3 ambient_by_axis = vec3(0.76, 0.8 + 0.2 * face_signs.y, 0.94);
    vec3 diffuse_by_axis = max(0.7 * face_signs * u_light_direction + 0.3, 0.0);
    float ambient = dot(corner.seen_of, ambient_by_axis);
    float stair_diffuse = dot(corner.seen_of, diffuse_by_axis);

    // The steps would shade each other. The light on the smooth slope stands in for that.
    float slope_diffuse = max(0.8 * dot(normalize(corner.normal), u_light_direction) + 0.2, 0.0);
    float diffuse = mix(stair_diffuse, slope_diffuse, 0.7 * corner.steepness);

    vec3 from_day = corner.is_floor ? drowned_light(1.0, corner.sun)
                                    : u_ambient_light * ambient + u_direct_light * diffuse;
    vec3 linear_light = (from_day + darkness() * ambient) * mix(1.0, corner.shade, u_occlusion);
    vec3 light = corner.is_emissive ? EMISSIVE_LIGHT : encoded(linear_light);
    vec3 color = tinted(corner.color) * light;
    shown = vec4(far_hazed(color, corner.position), range_of(corner, u_far_start));
}
