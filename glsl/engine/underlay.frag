#version 330 core
// Copies a target of the picture's own size.

uniform sampler2D u_color;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = texelFetch(u_color, ivec2(gl_FragCoord.xy), 0);
}
