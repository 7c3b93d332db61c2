#version 330 core

#include "tile.glsl"
#include "haze.glsl"

in vec2 uv;
in float face_v;
flat in float layer;
in vec3 position;
flat in vec3 light;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 texel = texel_at(vec3(uv, layer), face_v);
    if (texel.a < 0.5) discard;
    frag_color = fogged(texel.rgb * light, position, 0.0);
}
