#version 330 core
// What is bright enough to bloom.

#include <options>
#include "blur.glsl"

uniform sampler2D u_scene, u_adapted;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    vec3 color = clamp(four_around(u_scene, uv, 1.0), 0.0, 4.0);
    // An eye that is used to the dark is dazzled by less, and by more.
    float dazzle = exp2(0.4 * texelFetch(u_adapted, ivec2(0), 0).r);
    float peak = max(color.r, max(color.g, color.b)) * dazzle;
    frag_color = vec4(color * color * (0.015 + dazzle * smoothstep(0.92, u_tone_mapping == 1 ? 1.45 : 1.2, peak)), 1);
}
