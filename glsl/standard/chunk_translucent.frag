#version 330 core
// Glass.

#include "tile.glsl"
#include "haze.glsl"
#include "emission.glsl"

in vec3 uv, position;
in float sunset;
in float face_v;
centroid in vec3 light;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 texel = texel_at(uv, face_v);
    // Even clear glass shows as a faint film.
    vec3 color = mix(vec3(0.75, 0.88, 0.95), texel.rgb, min(texel.a * 4.0, 1.0)) * light;
    frag_color = vec4(hazed(with_emission(color, uv, 1.05), position, sunset), max(texel.a, 0.1) * left_at(position));
}
