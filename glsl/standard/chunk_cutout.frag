#version 330 core
// Leaves and other blocks with holes. This is chunk.frag, except that clear texels are discarded.

#include "tile.glsl"
#include "haze.glsl"
#include "emission.glsl"

// chunk.vert describes these inputs.
in vec3 uv;
in vec3 position;
in float sunset;
in float face_v;
centroid in vec3 light;
centroid in vec3 tint;
centroid in float foliage;

layout(location = 0) out vec4 frag_color;

const float EMISSION_STRENGTH = 1.05;

void main() {
    vec4 texel = texel_at(uv, face_v);
    if (texel.a < least_alpha(uv, foliage)) discard;
    vec3 color = texel.rgb * (light + tint * greenness(texel));
    frag_color = fogged(with_emission(color, uv, EMISSION_STRENGTH), position, sunset);
}
