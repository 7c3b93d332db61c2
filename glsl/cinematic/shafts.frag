#version 330 core
// Sunlight that the air or the water scatters towards the eye, wherever no shadow falls.

#include "lighting.glsl"

uniform sampler2D u_depth;
uniform mat4 m_inv_proj, m_inv_view;
uniform vec3 u_eye;
uniform float u_time, u_sunlight_at_eye;
uniform bool u_underwater;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

const int STEPS = 10;

void main() {
    vec4 seen = m_inv_proj * vec4(2.0 * vec3(uv, textureLod(u_depth, uv, 0.0).r) - 1.0, 1);
    vec3 position = mat3(m_inv_view) * (seen.xyz / seen.w), ray = normalize(position);
    float reach = min(length(position), u_underwater ? 24.0 : 64.0);
    // Sixteen offsets in each 4 by 4 pixels, which the next pass averages away.
    ivec2 cell = ivec2(gl_FragCoord.xy);
    float offset = (float(((cell.x ^ cell.y) & 1) * 8 + (cell.y & 1) * 4 + ((cell.x ^ cell.y) & 2) + (cell.y & 2) / 2) + 0.5) / 16.0;

    float lit = 0.0;
    for (int i = 0; i < STEPS; i++) {
        vec3 point = ray * reach * (float(i) + offset) / float(STEPS);
        // Under water, waves gather the light into beams.
        vec2 surface = (point + u_eye - u_light_direction * (point.y + u_eye.y) / max(u_light_direction.y, 0.3)).xz;
        vec2 waves = abs(fract(vec2(dot(surface, vec2(2, 1)), dot(surface, vec2(-1, 3))) / 16.0 + u_time * vec2(0.05, -0.04)) - 0.5);
        float beams = u_underwater ? 0.15 + 60.0 * waves.x * waves.x * waves.y * waves.y : 1.0;
        lit += with_levels(hard_shadow(point, vec3(0)), point, u_shadows == 1 ? 1.0 : u_sunlight_at_eye) * beams;
    }
    // Most is scattered onwards, and most of all in the mist of morning and evening.
    float towards = dot(ray, u_light_direction), phase = 0.075 / pow(1.36 - 1.2 * towards, 1.5);
    float mist = mix(0.0042, 0.0016, smoothstep(0.15, 0.8, u_light_direction.y));
    // Under a roof or among trees there is dust, and little else to outshine it.
    mist *= mix(8.0, 1.0, smoothstep(0.7, 1.0, u_sunlight_at_eye));
    if (u_underwater) phase += 0.1;
    vec3 scattered = u_underwater ? vec3(0.005, 0.026, 0.034) * (0.25 + 0.75 * u_sunlight_at_eye) : vec3(mist);
    frag_color = vec4(sunlight() * mountain_shadow(vec3(0)) * scattered * phase * reach * lit / float(STEPS), 1);
}
