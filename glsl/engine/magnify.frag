#version 330 core
// This shader magnifies a small chequered texture, so that the engine can find out whether the
// driver's anisotropic filtering blurs pixel art.

uniform sampler2DArray u_checks;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = texture(u_checks, vec3(uv, 0));
}
