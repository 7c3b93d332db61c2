#version 330 core
// This pass adds the bloom and the light shafts together, so that the full-size pass after it needs
// only one lookup for both.

#include <options>
#include "blur.glsl"

// This is the bloom at an eighth of the picture's size.
uniform sampler2D u_bloom_8;
uniform sampler2D u_bright;
uniform sampler2D u_shafts;
uniform vec2 u_texel_size;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    vec3 glow = vec3(0);
#if u_bloom
    vec3 wide_bloom = four_around(u_bloom_8, uv, 0.6);
    vec3 tight_bloom = textureLod(u_bright, uv, 0.0).rgb;
    glow += 0.13 * wide_bloom + 0.05 * tight_bloom;
#endif
#if u_light_shafts
    // Each lookup falls between four texels, so this averages the 4 by 4 dither of shafts.frag.
    glow += four_around(u_shafts, uv + 0.5 * u_texel_size, 1.0);
#endif
    frag_color = vec4(glow, 1);
}
