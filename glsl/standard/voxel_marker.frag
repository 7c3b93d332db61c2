#version 330 core

uniform sampler2D u_texture_0;        // the outline
uniform sampler2D u_texture_breaking; // eight stages of cracks, stacked
uniform float mining_progress;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    vec2 inside = clamp(uv, 0.001, 0.999);
    float stage = min(floor(mining_progress * 8.0), 7.0);
    vec4 outline = texture(u_texture_0, inside);
    vec4 crack = texture(u_texture_breaking, vec2(inside.x, (stage + inside.y) / 8.0));
    frag_color = mining_progress > 0.0 && crack.a > outline.a ? crack : outline;
}
