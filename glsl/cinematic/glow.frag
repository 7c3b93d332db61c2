#version 330 core
// Bloom and light shafts together, so that the full-size pass needs one lookup for both.

#include <options>
#include "blur.glsl"

uniform sampler2D u_bloom_8, u_bright, u_shafts;
uniform vec2 u_texel_size;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    vec3 glow = vec3(0);
#if u_bloom
    glow += 0.13 * four_around(u_bloom_8, uv, 0.6) + 0.05 * textureLod(u_bright, uv, 0.0).rgb;
#endif
#if u_light_shafts
    glow += four_around(u_shafts, uv + 0.5 * u_texel_size, 1.0);
#endif
    frag_color = vec4(glow, 1);
}
