#version 330 core
// This pass turns light into what the screen shows. It adds the glow, exposes, and tone maps.

#include <options>
#include "dither.glsl"

uniform sampler2D u_scene;
uniform sampler2D u_glow;

// grade.vert describes these inputs.
in vec2 uv;
flat in float exposure;
flat in float night;

layout(location = 0) out vec4 frag_color;

const vec3 LUMINANCE_WEIGHTS = vec3(0.25, 0.65, 0.1);
const vec3 NIGHT_VISION_TINT = vec3(0.55, 0.95, 1.9);

// Maps exposed linear light into the range of the screen. `unexposed` is the light before exposure.
vec3 tone_mapped(vec3 light, vec3 unexposed) {
    // Saturation rises a little, but very bright colours run to white, as they do on film.
    float luminance = dot(light, LUMINANCE_WEIGHTS);
    light = max(mix(vec3(luminance), light, 1.08) + 0.04 * luminance * luminance, 0.0);

    // In dim light the eye loses colour, and sees blue. Red counts extra, so firelight stays warm.
    float dimness = 1.0 - smoothstep(0.0, 0.07, max(unexposed.r * 2.5, unexposed.g));
    light = mix(light, luminance * NIGHT_VISION_TINT, 0.5 * dimness * night);

    // A vignette darkens the corners a little, as a lens does.
    vec2 from_centre = uv - 0.5;
    light *= 1.17 - 0.5 * dot(from_centre, from_centre);

    // The curve's toe deepens the shade, and its shoulder rolls bright light off towards white.
    light *= (light + 0.014) / (light + 0.028);
    light *= inversesqrt(1.0 + 0.95 * light * light);
    return light;
}

void main() {
    // The scene holds the square root of light.
    vec3 scene = max(texelFetch(u_scene, ivec2(gl_FragCoord.xy), 0).rgb, 0.0);
    vec3 unexposed = scene * scene;
#if u_bloom || u_light_shafts
    unexposed += textureLod(u_glow, uv, 0.0).rgb;
#endif
    vec3 light = unexposed * exposure;
#if u_tone_mapping
    light = tone_mapped(light, unexposed);
#endif
    frag_color = vec4(dithered(sqrt(light)), 1);
}
