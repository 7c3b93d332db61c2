#version 330 core
// This shader copies a finished frame and its depth into a framebuffer of any format.

uniform sampler2D u_color;
uniform sampler2D u_depth;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(texture(u_color, uv).rgb, 1);
    gl_FragDepth = texture(u_depth, uv).r;
}
