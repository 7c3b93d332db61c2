#version 330 core
// What chunk_liquid.frag draws, over the floor. A face can be large, so haze is done for each pixel.

uniform sampler2D u_noise;
uniform vec3 u_eye, u_sun_direction, u_light_direction, u_direct_light, u_sky_zenith, u_sky_horizon;
uniform vec4 u_sky_glow;
uniform vec2 u_far_end, u_far_haze, u_far_dither;
uniform float u_time, u_haze, u_fog_density, u_fog_end;

in vec3 position;
flat in vec3 floor_color, water_color;

layout(location = 0) out vec4 frag_color;

// How much of a colour is left after the air, which thins with height and takes blue first.
vec3 clearness(vec3 position) {
    vec2 heights = max(vec2(u_eye.y, u_eye.y + position.y) - 57.0, 0.0) / 240.0 + vec2(0.01, 0);
    vec2 densities = exp(-heights);
    float rise = heights.x - heights.y;
    float density = max(abs(rise) < 0.01 ? densities.x : (densities.y - densities.x) / rise, 0.3);
    float range = length(position), path = max(range - u_far_haze.x, 0.0) * u_far_haze.y * density;
    return exp(-path * vec3(0.8, 0.98, 1.35)) / (1.0 + range * range * u_haze * u_haze);
}

void main() {
    vec2 slope = texture(u_noise, (position.xz + u_eye.xz) / 48.0 + u_time * vec2(0.010, 0.004)).ba - 0.5;
    float chance = fract(52.982918 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
    if (chance < u_far_dither.x || chance >= u_far_dither.y) discard;

    float sunward = 0.5 + 0.5 * dot(position, u_sun_direction) / max(length(position), 0.001);
    sunward *= sunward;
    vec3 haze_color = mix(u_sky_horizon, u_sky_glow.rgb, u_sky_glow.a * sunward * sunward);
    vec3 ray = normalize(position);
    vec3 normal = normalize(vec3(slope.x, 3.0 + 0.5 / (abs(ray.y) + 0.04), slope.y));
    vec3 mirrored = reflect(ray, normal);
    float grazing = 1.0 - abs(dot(ray, normal)), low = 1.0 - abs(mirrored.y);
    float fresnel = 0.04 + 0.8 * grazing * grazing * grazing * grazing;
    float glitter = pow(max(dot(mirrored, u_light_direction), 0.0), 400.0);
    float body = (0.3 + 0.45 * grazing) * (1.0 - fresnel), opacity = min(body + fresnel + glitter, 1.0);
    vec3 sky = mix(u_sky_zenith, haze_color, low * low * low);
    vec3 surface = (water_color * body + sky * fresnel + sqrt(u_direct_light) * glitter * 1.2) / opacity;

    // Near water is blended over this later, as far as it has not faded. Only the rest is added here.
    float range = length(position.xz), near = opacity * (1.0 - smoothstep(u_fog_density, u_fog_end, range));
    vec3 color = mix(floor_color, min(surface, 1.0), (opacity - near) / max(1.0 - near, 0.001));
    frag_color = vec4(mix(haze_color, color, clearness(position)), 1) * (1.0 - smoothstep(u_far_end.x, u_far_end.y, range));
}
