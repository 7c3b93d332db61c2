#version 330 core
// What is bright enough to bloom.

#include <options>
#include "blur.glsl"

uniform sampler2D u_scene;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    vec3 color = clamp(four_around(u_scene, uv, 1.0), 0.0, 4.0);
    float peak = max(color.r, max(color.g, color.b));
    frag_color = vec4(color * color * (0.03 + smoothstep(0.9, u_tone_mapping == 1 ? 1.6 : 1.2, peak)), 1);
}
