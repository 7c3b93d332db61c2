#version 330 core
// The Glescraft tutorial has no sky. It clears the screen to the colour of its fog.

layout(location = 0) out vec4 frag_color;

const vec3 FOG_COLOR = vec3(0.6, 0.8, 1.0);

void main() {
    frag_color = vec4(FOG_COLOR, 1.0);
}
