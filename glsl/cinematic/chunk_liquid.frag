#version 330 core
// Water that bends and tints what is under it, and mirrors whatever is in the picture.

#include "haze.glsl"
#include "water.glsl"

uniform mat4 m_proj, m_view;
uniform vec3 u_eye;
uniform vec2 u_texel_size;
uniform float u_time;
#if u_refraction || u_reflections
uniform sampler2D u_opaque_color, u_opaque_depth;
#endif

in vec3 position;
in float sunset;
centroid in vec3 ambient;
centroid in float direct;
centroid in float sun;

layout(location = 0) out vec4 frag_color;

#if u_refraction || u_reflections
// Along the view's axis, in blocks.
float opaque_depth(vec2 place) {
    return m_proj[3][2] / (2.0 * textureLod(u_opaque_depth, place, 0.0).r - 1.0 + m_proj[2][2]);
}

vec3 opaque_light(vec2 place) {
    vec3 color = textureLod(u_opaque_color, place, 0.0).rgb;
    return color * color;
}
#endif

#if u_reflections
vec2 on_screen(vec4 point) {
    return 0.5 + 0.5 * point.xy / max(point.w, 0.001);
}

// Follows the ray in ever longer steps until it is behind something, then closes in by halves. Alpha
// is how far the result can be trusted.
vec4 mirrored_picture(vec3 direction) {
    mat4 to_clip = m_proj * m_view;
    vec4 start = to_clip * vec4(position, 1), ahead = to_clip * vec4(direction, 0);
    float before = 0.0, after = 0.3 + 0.015 * start.w;
    bool has_hit = false, has_left = false;
    for (int i = 0; i < 11 && !has_hit && !has_left; i++) {
        vec4 point = start + ahead * after;
        has_left = abs(point.y) > point.w;
        float depth = opaque_depth(on_screen(point));
        // What is much nearer than the last step only hides the ray, and is not in its way.
        has_hit = depth < point.w && depth > 0.8 * min(start.w + ahead.w * before, point.w) - 1.0;
        if (!has_hit) {
            before = after;
            after *= 1.8;
        }
    }
    for (int i = 0; i < 4 && has_hit; i++) {
        float middle = 0.5 * (before + after);
        vec4 point = start + ahead * middle;
        if (opaque_depth(on_screen(point)) < point.w) after = middle; else before = middle;
    }
    // A ray that meets nothing near ends among far land and clouds, which are in the picture too.
    vec2 place = on_screen(has_hit ? start + ahead * after : ahead);
    // Just past either side, the picture's edge is a better guess than the sky.
    vec2 margin = (min(place, 1.0 - place) + vec2(0.2, 0)) / 0.12;
    float is_seen = float(has_hit || ahead.w > 0.0 && opaque_depth(place) > 2.0 * start.w + 20.0);
    // Waves smear what they mirror up and down.
    vec2 smear = vec2(0, 0.004 + 0.02 * direction.y);
    return vec4(0.5 * (opaque_light(place + smear) + opaque_light(place - smear)), clamp(min(margin.x, margin.y), 0.0, 1.0) * is_seen);
}
#endif

void main() {
    vec2 slope = wave_slope(position.xz + u_eye.xz, u_time);
    vec3 ray = normalize(position), normal = wave_normal(slope * CHOP, ray);
    float is_level = levelness(position), is_above = float(gl_FrontFacing);
    vec3 mirrored = reflect(ray, normal);
    mirrored.y = abs(mirrored.y);

    // Plain water has no shadows of its own: those on its floor show through.
    float lit = u_refraction == 1 ? with_levels(hard_shadow(position, vec3(0, 1, 0)), position, sun) : sun * sun;
    lit *= min(direct * 4.0, 1.0);
    vec3 glow = water_glow(ambient * 1.6 + sunlight() * direct * (0.35 + 0.35 * lit));
    vec3 reflection = mirrored_sky(mirrored) * sun * sun;
#if u_reflections
    vec4 seen = mirrored_picture(mirrored);
    reflection = mix(reflection, seen.rgb, seen.a);
#endif
    // From below, the sky shows through a window overhead; outside it the surface mirrors the deep.
    float mirror = gl_FrontFacing ? fresnel(position, normal) : u_underwater ? 0.95 - 0.95 * smoothstep(0.42, 0.58, abs(ray.y) + 0.35 * slope.y) : 0.1;
    mirror *= is_level;
    if (!gl_FrontFacing) reflection = u_sky_horizon * u_sky_horizon * (1.35 + 1.3 * slope.x);
    vec3 sparkle = glitter(mirrored) * lit * is_level * is_above;

#if u_refraction
    vec2 place = gl_FragCoord.xy * u_texel_size;
    float own_depth = 1.0 / gl_FragCoord.w, straight = opaque_depth(place);
    vec2 bent = place + slope * is_level * min(straight - own_depth, 3.0) * 0.07 / (own_depth + 2.0) * m_proj[1][1];
    float behind = opaque_depth(bent);
    // What stands in front of the water is not seen through it.
    if (behind < own_depth) {
        bent = place;
        behind = straight;
    }
    // Light bends steeply down, so its path is more the water's depth than the ray's length.
    // Behind an upright face, as of a tank, there is mostly air.
    float gap = (behind / own_depth - 1.0) * length(position);
    float path = mix(min(0.3 * gap, 1.5), gap * (abs(ray.y) * 1.1 + 0.12), is_level);
    vec3 through = transmittance(gl_FrontFacing ? max(path, 0.0) + 0.25 : 0.2);
    vec3 color = mix(mix(glow, opaque_light(bent), through), reflection, mirror) + sparkle;
    // What is under it has its own haze already.
    float clear = through.g * (1.0 - mirror);
    color = sqrt(color);
    color = mix(hazed(color, position, sunset), color, clear);
    // Glass is not in the copy. Blending lets it through, and the copy's own share is taken off again.
    float opacity = 1.0 - 0.6 * clear;
    color = (color - (1.0 - opacity) * textureLod(u_opaque_color, place, 0.0).rgb) / opacity;
#else
    float body = 0.55 * is_above * (1.0 - mirror), opacity = max(body + mirror, 0.15);
    vec3 color = hazed(sqrt((glow * 1.5 * body + reflection * mirror + sparkle) / opacity), position, sunset);
#endif
    frag_color = vec4(color, opacity * left_at(position));
}
