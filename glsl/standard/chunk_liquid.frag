#version 330 core
// Water: two trains of waves, a mirror of the sky at a slant, and the sun's glitter.

#include "haze.glsl"
#include "waves.glsl"

in vec3 uv, position;
in float sunset, sunlight;
centroid in vec3 light;

uniform sampler2DArray u_texture_array_0;
uniform vec3 u_eye, u_sky_zenith, u_light_direction, u_direct_light;
uniform float u_time;
uniform bool u_underwater;

layout(location = 0) out vec4 frag_color;

void main() {
    vec2 slope = wave_slope(position.xz + u_eye.xz, u_time);
    vec3 water = texture(u_texture_array_0, uv + vec3(slope * 0.6 + u_time * 0.05, 0)).rgb * light;

    vec3 haze_color = horizon_color(sunset);
    vec3 ray = normalize(position);
    vec3 normal = wave_normal(slope, ray);
    vec3 mirrored = reflect(ray, normal);
    float grazing = 1.0 - abs(dot(ray, normal));
    float is_level = levelness(position);
    float open = sunlight * sunlight * is_level;

    vec3 color;
    float opacity;
    if (gl_FrontFacing) {
        float low = 1.0 - abs(mirrored.y);
        vec3 sky = mix(u_sky_zenith, haze_color, low * low * low);
        float fresnel = (0.04 + 0.8 * grazing * grazing * grazing * grazing) * open;
        float glitter = pow(max(dot(mirrored, u_light_direction), 0.0), 400.0) * open;
        float body = (0.3 + 0.45 * grazing * is_level) * (1.0 - fresnel);
        color = water * vec3(0.55, 1.0, 0.95) * body + sky * fresnel + sqrt(u_direct_light) * glitter * 1.2;
        opacity = min(body + fresnel + glitter, 1.0);
        color /= opacity;
    } else {
        // From below, the sky shows through a window overhead; outside it the surface is a mirror.
        float mirror = smoothstep(0.3, 0.75, grazing + 0.3 * slope.y) * is_level;
        color = mix(water + 0.3 * light, haze_color * (1.45 + 0.7 * slope.x) + 0.12 * light * max(slope.x, 0.0), u_underwater ? mirror : 0.0);
        opacity = 0.3 + 0.65 * mirror;
    }
    frag_color = vec4(hazed(color, position, sunset), opacity * left_at(position));
}
