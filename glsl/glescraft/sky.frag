#version 330 core
// The tutorial has no sky: it clears to the colour of its fog.

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(0.6, 0.8, 1.0, 1.0);
}
