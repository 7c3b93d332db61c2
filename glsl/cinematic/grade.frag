#version 330 core
// From light to what the screen shows.

#include <options>
#include "dither.glsl"

uniform sampler2D u_scene, u_glow;

in vec2 uv;
flat in float exposure, night;

layout(location = 0) out vec4 frag_color;

void main() {
    vec3 light = max(texelFetch(u_scene, ivec2(gl_FragCoord.xy), 0).rgb, 0.0);
    light *= light;
#if u_bloom || u_light_shafts
    light += textureLod(u_glow, uv, 0.0).rgb;
#endif
    vec3 unexposed = light;
    light *= exposure;
#if u_tone_mapping
    // Very bright colours run to white, as on film, and the corners fall off a little, as through a lens.
    float brightness = dot(light, vec3(0.25, 0.65, 0.1));
    light = max(mix(vec3(brightness), light, 1.08) + 0.04 * brightness * brightness, 0.0);
    // In dim light the eye loses colour, and sees blue.
    light = mix(light, brightness * vec3(0.55, 0.95, 1.9), 0.5 * (1.0 - smoothstep(0.0, 0.07, max(unexposed.r * 2.5, unexposed.g))) * night);
    light *= 1.17 - 0.5 * dot(uv - 0.5, uv - 0.5);
    // A toe that deepens shade, and a shoulder that never quite reaches white.
    light *= (light + 0.014) / (light + 0.028);
    light *= inversesqrt(1.0 + 0.95 * light * light);
#endif
    frag_color = vec4(dithered(sqrt(light)), 1);
}
