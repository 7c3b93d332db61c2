#version 330 core

in vec3 line_color;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(line_color, 1);
}
