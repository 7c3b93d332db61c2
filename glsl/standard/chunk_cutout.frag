#version 330 core
// Leaves: as chunk.frag, but clear texels are dropped.

#include "tile.glsl"
#include "haze.glsl"
#include "emission.glsl"

in vec3 uv, position;
in float sunset;
in float face_v;
centroid in vec3 light, tint;
centroid in float foliage;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 texel = texel_at(uv, face_v);
    if (texel.a < least_alpha(uv, foliage)) discard;
    vec3 color = texel.rgb * (light + tint * greenness(texel));
    frag_color = fogged(with_emission(color, uv, 1.05), position, sunset);
}
