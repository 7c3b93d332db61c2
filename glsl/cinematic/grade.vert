#version 330 core
// The exposure is the same for every pixel, so it is looked up here.

layout(location = 0) in vec2 in_position;

uniform sampler2D u_adapted;
uniform vec3 u_ambient_light;

out vec2 uv;
flat out float exposure, night;

void main() {
    uv = 0.5 + 0.5 * in_position;
    vec2 adapted = texelFetch(u_adapted, ivec2(0), 0).rg;
    exposure = exp2(adapted.r);
    night = 1.0 - smoothstep(0.04, 0.16, u_ambient_light.g * adapted.g);
    gl_Position = vec4(in_position, 0, 1);
}
