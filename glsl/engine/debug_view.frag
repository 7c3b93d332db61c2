#version 330 core
// The debug views of near terrain. The vertex stage chooses the colour.

uniform float u_opacity;

centroid in vec3 shown;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(shown, u_opacity);
}
