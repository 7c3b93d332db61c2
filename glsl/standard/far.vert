#version 330 core
// Far terrain. Light and haze are done here, since a face is only a few pixels across.

#include "far_terrain.glsl"
#include "far_air.glsl"
#include "daylight.glsl"

uniform vec2 u_far_start;
uniform float u_occlusion = 1.0;

centroid out vec4 shown; // the colour, and the level distance from the eye
centroid out vec3 grain; // in the cubes that mottle it

void main() {
    FarCorner corner = unpack_far_corner();
    gl_Position = corner.projected;
    grain = corner.grain;

    // The same light as chunk.vert gives a face in the open.
    vec3 facing = sign(corner.normal);
    float ambient = dot(corner.seen_of, vec3(0.76, 0.8 + 0.2 * facing.y, 0.94));
    float diffuse = dot(corner.seen_of, max(0.7 * facing * u_light_direction + 0.3, 0.0));
    // Steps that shade each other are too small to draw, so the slope's own light stands in for that.
    diffuse = mix(diffuse, max(0.8 * dot(normalize(corner.normal), u_light_direction) + 0.2, 0.0), 0.7 * corner.steepness);
    vec3 lit = corner.is_floor ? drowned_light(1.0, corner.sun) : u_ambient_light * ambient + u_direct_light * diffuse;
    lit = (lit + darkness() * ambient) * mix(1.0, corner.shade, u_occlusion);
    vec3 color = tinted(corner.color) * (corner.is_emissive ? vec3(1.05) : encoded(lit));
    shown = vec4(far_hazed(color, corner.position), range_of(corner, u_far_start));
}
