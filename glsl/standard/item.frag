#version 330 core
// A block that is dropped or held.

#include "tile.glsl"
#include "haze.glsl"

// item.vert describes these inputs.
in vec2 uv;
in float face_v;
flat in float layer;
in vec3 position;
flat in vec3 light;

layout(location = 0) out vec4 frag_color;

// Items are close to the eye, so the sunset's glow is left out of their haze.
const float NO_SUNSET = 0.0;

void main() {
    vec4 texel = texel_at(vec3(uv, layer), face_v);
    if (texel.a < 0.5) discard;
    frag_color = fogged(texel.rgb * light, position, NO_SUNSET);
}
