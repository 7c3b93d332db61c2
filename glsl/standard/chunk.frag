#version 330 core
// Opaque terrain. This stage never discards, so the GPU can keep its early depth test.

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

layout(location = 0) out vec4 frag_color;

const float EMISSION_STRENGTH = 1.05;

void main() {
    vec4 texel = texel_at(uv, face_v);
    vec3 color = texel.rgb * (light + tint * greenness(texel));
    frag_color = fogged(with_emission(color, uv, EMISSION_STRENGTH), position, sunset);
}
