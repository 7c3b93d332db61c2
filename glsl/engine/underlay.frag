#version 330 core
// This shader copies a target that has the picture's size. The engine uses it to blend far terrain
// in underneath near terrain.

uniform sampler2D u_color;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = texelFetch(u_color, ivec2(gl_FragCoord.xy), 0);
}
