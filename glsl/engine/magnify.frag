#version 330 core

uniform sampler2DArray u_checks;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = texture(u_checks, vec3(uv, 0));
}
