#version 330 core
// Water. It has waves, reflects the sky at grazing angles, and glitters in the sun.

#include "haze.glsl"
#include "waves.glsl"

// chunk.vert describes these inputs.
in vec3 uv;
in vec3 position;
in float sunset;
in float sunlight;
centroid in vec3 light;

uniform sampler2DArray u_texture_array_0;
uniform vec3 u_eye;
uniform vec3 u_sky_zenith;
uniform vec3 u_light_direction;
uniform vec3 u_direct_light;
uniform float u_time;
uniform bool u_underwater;

layout(location = 0) out vec4 frag_color;

const vec3 WATER_TINT = vec3(0.55, 1.0, 0.95);
const float GLITTER_SHARPNESS = 400.0;

void main() {
    vec2 slope = wave_slope(position.xz + u_eye.xz, u_time);
    // The tile drifts, and the waves distort it.
    vec3 rippled_uv = uv + vec3(slope * 0.6 + u_time * 0.05, 0);
    vec3 water = texture(u_texture_array_0, rippled_uv).rgb * light;

    vec3 haze_color = horizon_color(sunset);
    vec3 ray = normalize(position);
    vec3 normal = wave_normal(slope, ray);
    vec3 reflected = reflect(ray, normal);
    // This is 0 where the surface is seen head on, and 1 where it is seen edge on.
    float grazing = 1.0 - abs(dot(ray, normal));
    float is_level = levelness(position);
    float sky_visibility = sunlight * sunlight * is_level;

    vec3 color;
    float opacity;
    if (gl_FrontFacing) {
        float lowness = 1.0 - abs(reflected.y);
        vec3 sky = mix(u_sky_zenith, haze_color, lowness * lowness * lowness);
        float sun_cosine = max(dot(reflected, u_light_direction), 0.0);

        // These are the shares of the reflected sky, the reflected sun and the water's own colour.
        float fresnel = (0.04 + 0.8 * grazing * grazing * grazing * grazing) * sky_visibility;
        float glitter = pow(sun_cosine, GLITTER_SHARPNESS) * sky_visibility;
        float body = (0.3 + 0.45 * grazing * is_level) * (1.0 - fresnel);

        color = water * WATER_TINT * body + sky * fresnel + sqrt(u_direct_light) * glitter * 1.2;
        opacity = min(body + fresnel + glitter, 1.0);
        // Blending will multiply the colour by the opacity again.
        color /= opacity;
    } else {
        // From below, the sky shows through a window overhead. Outside that window, the surface is
        // a mirror that reflects the deep.
        float mirror = smoothstep(0.3, 0.75, grazing + 0.3 * slope.y) * is_level;
        vec3 window_color = water + 0.3 * light;
        vec3 mirror_color = haze_color * (1.45 + 0.7 * slope.x) + 0.12 * light * max(slope.x, 0.0);
        color = mix(window_color, mirror_color, u_underwater ? mirror : 0.0);
        opacity = 0.3 + 0.65 * mirror;
    }
    frag_color = vec4(hazed(color, position, sunset), opacity * left_at(position));
}
