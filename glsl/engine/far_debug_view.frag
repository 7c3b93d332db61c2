#version 330 core

uniform vec3 u_eye;
uniform vec2 u_far_start, u_far_end, u_far_dither;
uniform float u_opacity;

centroid in vec3 shown;
in vec3 position;

layout(location = 0) out vec4 frag_color;

void main() {
    // Nothing fades here, so the land ends with the last column that a render distance would load.
    vec2 corner = floor((position.xz + u_eye.xz) / 48.0) * 48.0 - u_eye.xz;
    bool is_outside = length(clamp(vec2(0), corner, corner + 48.0)) >= u_far_end.y + 4.0 || length(position.xz) < u_far_start.y;
    float chance = fract(52.982918 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
    if (is_outside || chance < u_far_dither.x || chance >= u_far_dither.y) discard;
    frag_color = vec4(shown, u_opacity);
}
