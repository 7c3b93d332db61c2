#version 330 core
// The vertex stage of grade.frag. It looks up the values that are the same for every pixel.

layout(location = 0) in vec2 in_position;

// adapt.frag describes this texture's one texel.
uniform sampler2D u_adapted;
uniform vec3 u_ambient_light;

out vec2 uv;
// This factor multiplies linear light.
flat out float exposure;
// This is 0 in daylight, and 1 at night or in a cave.
flat out float night;

void main() {
    uv = 0.5 + 0.5 * in_position;
    vec4 adapted = texelFetch(u_adapted, ivec2(0), 0);
    float log_exposure = adapted.r;
    float sun_level_at_eye = adapted.g;
    exposure = exp2(log_exposure);
    night = 1.0 - smoothstep(0.04, 0.16, u_ambient_light.g * sun_level_at_eye);
    gl_Position = vec4(in_position, 0, 1);
}
