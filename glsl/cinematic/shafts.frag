#version 330 core
// This pass draws light shafts. They are the sunlight that the air or the water scatters towards
// the eye, wherever no shadow falls.

#include "lighting.glsl"

uniform sampler2D u_depth;
// adapt.frag describes this texture's one texel.
uniform sampler2D u_adapted;
uniform mat4 m_inv_proj;
uniform mat4 m_inv_view;
uniform vec3 u_eye;
uniform vec2 u_texel_size;
uniform float u_time;
uniform bool u_underwater;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

const int STEPS = 10;
// The points along the ray are in mid-air, so they have no surface to be lifted off.
const vec3 NO_LIFT = vec3(0);
const vec3 WATER_SCATTERING = vec3(0.005, 0.026, 0.034);

// Returns the nearest depth that this texel covers, so that a distant shaft does not spill over
// something close.
float least_depth() {
    // The four lookups fall near the corners of this texel.
    vec2 diagonal = 0.375 * u_texel_size;
    vec2 other_diagonal = vec2(diagonal.x, -diagonal.y);
    float on_diagonal = min(textureLod(u_depth, uv + diagonal, 0.0).r,
                            textureLod(u_depth, uv - diagonal, 0.0).r);
    float on_other_diagonal = min(textureLod(u_depth, uv + other_diagonal, 0.0).r,
                                  textureLod(u_depth, uv - other_diagonal, 0.0).r);
    return min(on_diagonal, on_other_diagonal);
}

// Returns the position of what this texel shows, relative to the eye.
vec3 position_seen() {
    vec4 in_view = m_inv_proj * vec4(2.0 * vec3(uv, least_depth()) - 1.0, 1);
    return mat3(m_inv_view) * (in_view.xyz / in_view.w);
}

// Returns one of sixteen offsets from 0 to 1, laid out as a 4 by 4 Bayer matrix. Starting each ray
// at a different offset hides the steps, and glow.frag averages the pattern away.
float dither_offset() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    // The matrix's entry interleaves the bits of (x xor y) and y, and reverses their order.
    int x_xor_y = pixel.x ^ pixel.y;
    int entry = (x_xor_y & 1) * 8 + (pixel.y & 1) * 4 + (x_xor_y & 2) + (pixel.y & 2) / 2;
    return (float(entry) + 0.5) / 16.0;
}

// Returns the density of light at a point under water, where waves gather it into beams.
float beams_at(vec3 point) {
    // All the points on one ray of light share this place, so the pattern is stretched into beams.
    vec3 in_world = point + u_eye;
    vec2 place = in_world.xz - u_light_direction.xz * in_world.y / max(u_light_direction.y, 0.3);
    vec2 phases = vec2(dot(place, vec2(2, 1)), dot(place, vec2(-1, 3))) / 16.0;
    // Two triangle waves cross each other, and a beam lies where both are near their peaks.
    vec2 waves = abs(fract(phases + u_time * vec2(0.05, -0.04)) - 0.5);
    return 0.1 + 90.0 * waves.x * waves.x * waves.y * waves.y;
}

// Integrates the density of sunlit air or water along the first `ray_length` blocks of a ray.
float sunlit_density(vec3 ray, float ray_length, float dust, float sun_level_at_eye) {
    // There is more mist while the sun is low.
    float mist = mix(0.0042, 0.0016, smoothstep(0.15, 0.8, u_light_direction.y));
    // The sunlight level along the ray is unknown. Without shadows, the eye's level stands in.
    float sun_level = u_shadows == 1 ? 1.0 : sun_level_at_eye;
    float offset = dither_offset();

    float sum = 0.0;
    for (int i = 0; i < STEPS; i++) {
        // The distance grows with the square of the progress. The steps are therefore shortest near
        // the eye, where shafts are widest in the picture.
        float progress = (float(i) + offset) / float(STEPS);
        float from_eye = ray_length * progress * progress;
        vec3 point = ray * from_eye;
        float density = u_underwater ? beams_at(point)
                                     : mist + dust * max(1.0 - from_eye / 14.0, 0.0);
        float unshadowed = with_levels(hard_shadow(point, NO_LIFT), point, sun_level);
        sum += unshadowed * density * progress;
    }
    // Each step is `progress` times this long.
    float longest_step = 2.0 * ray_length / float(STEPS);
    return sum * longest_step;
}

void main() {
    vec3 adapted = texelFetch(u_adapted, ivec2(0), 0).rgb;
    float sun_level_at_eye = adapted.g;
    float unshadowed_by_mountains = adapted.b;

    vec3 position = position_seen();
    vec3 ray = normalize(position);
    float ray_length = min(length(position), u_underwater ? 24.0 : 64.0);
    // Under a roof or among trees there is dust close by, and little else to outshine it.
    float dust = 0.03 * (1.0 - smoothstep(0.75, 1.0, sun_level_at_eye));
    float density = sunlit_density(ray, ray_length, dust, sun_level_at_eye);

    // This is the Henyey-Greenstein phase function, which scatters most light forwards.
    float phase = 0.075 / pow(1.36 - 1.2 * dot(ray, u_light_direction), 1.5);
    // Shafts in the air fade out deep in a cave, where a low sun could otherwise shine in from
    // beyond the loaded world.
    vec3 scattering = u_underwater
        ? WATER_SCATTERING * (phase + 0.1) * (0.25 + 0.75 * sun_level_at_eye)
        : vec3(phase + dust) * smoothstep(0.0, 0.25, sun_level_at_eye);

    vec3 scattered_share = 1.0 - exp(-2.5 * scattering * density);
    frag_color = vec4(sunlight() * unshadowed_by_mountains * 0.4 * scattered_share, 1);
}
