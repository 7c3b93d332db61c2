#version 330 core
// Sunlight that the air or the water scatters towards the eye, wherever no shadow falls.

#include "lighting.glsl"

uniform sampler2D u_depth, u_adapted;
uniform mat4 m_inv_proj, m_inv_view;
uniform vec3 u_eye;
uniform vec2 u_texel_size;
uniform float u_time;
uniform bool u_underwater;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

const int STEPS = 10;

// The nearest that this texel covers, so that distant haze does not spill over what is close.
float least_depth() {
    vec2 corner = 0.375 * u_texel_size, other = vec2(corner.x, -corner.y);
    return min(min(textureLod(u_depth, uv + corner, 0.0).r, textureLod(u_depth, uv - corner, 0.0).r),
               min(textureLod(u_depth, uv + other, 0.0).r, textureLod(u_depth, uv - other, 0.0).r));
}

// Under water, waves gather the light into beams.
float beams_at(vec3 point) {
    vec3 world = point + u_eye;
    vec2 surface = world.xz - u_light_direction.xz * world.y / max(u_light_direction.y, 0.3);
    vec2 waves = abs(fract(vec2(dot(surface, vec2(2, 1)), dot(surface, vec2(-1, 3))) / 16.0 + u_time * vec2(0.05, -0.04)) - 0.5);
    return 0.1 + 90.0 * waves.x * waves.x * waves.y * waves.y;
}

void main() {
    vec3 adapted = texelFetch(u_adapted, ivec2(0), 0).rgb;
    vec4 seen = m_inv_proj * vec4(2.0 * vec3(uv, least_depth()) - 1.0, 1);
    vec3 position = mat3(m_inv_view) * (seen.xyz / seen.w), ray = normalize(position);
    float reach = min(length(position), u_underwater ? 24.0 : 64.0);
    // Sixteen offsets in each 4 by 4 pixels, which the next pass averages away.
    ivec2 cell = ivec2(gl_FragCoord.xy);
    float offset = (float(((cell.x ^ cell.y) & 1) * 8 + (cell.y & 1) * 4 + ((cell.x ^ cell.y) & 2) + (cell.y & 2) / 2) + 0.5) / 16.0;
    // Under a roof or among trees there is dust close by, and little else to outshine it.
    float dust = 0.03 * (1.0 - smoothstep(0.75, 1.0, adapted.g));
    float mist = mix(0.0042, 0.0016, smoothstep(0.15, 0.8, u_light_direction.y));

    float lit = 0.0;
    for (int i = 0; i < STEPS; i++) {
        // The steps are shortest near the eye, where beams are widest in the picture.
        float share = (float(i) + offset) / float(STEPS), away = reach * share * share;
        vec3 point = ray * away;
        float density = u_underwater ? beams_at(point) : mist + dust * max(1.0 - away / 14.0, 0.0);
        lit += with_levels(hard_shadow(point, vec3(0)), point, u_shadows == 1 ? 1.0 : adapted.g) * density * share;
    }
    lit *= 2.0 * reach / float(STEPS);

    // Most is scattered onwards. Deep in a cave, a low sun may come in from beyond the loaded world.
    float phase = 0.075 / pow(1.36 - 1.2 * dot(ray, u_light_direction), 1.5);
    vec3 scattered = u_underwater ? vec3(0.005, 0.026, 0.034) * (phase + 0.1) * (0.25 + 0.75 * adapted.g)
                                  : vec3(phase + dust) * smoothstep(0.0, 0.25, adapted.g);
    frag_color = vec4(sunlight() * adapted.b * 0.4 * (1.0 - exp(-2.5 * scattered * lit)), 1);
}
