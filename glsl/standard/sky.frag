#version 330 core
// A gradient shaped by the Rayleigh phase function, with a sunset glow, sun, moon and stars.

uniform vec3 u_sun_direction, u_sky_zenith, u_sky_horizon;
uniform vec4 u_sky_glow;
uniform float u_pixel_angle;
uniform bool u_underwater;

in vec3 view_ray;

layout(location = 0) out vec4 frag_color;

vec3 scramble(ivec3 cell) {
    uint seed = uint(cell.x) * 0x9e3779b1u ^ uint(cell.y) * 0x85ebca77u ^ uint(cell.z) * 0xc2b2ae3du;
    seed = (seed ^ seed >> 15) * 0x2c1b3c6du;
    return vec3(uvec3(seed) >> uvec3(22, 12, 2) & 1023u) / 1023.0;
}

// At most one in each cell of a grid that the sphere of the sky passes through.
vec3 stars(vec3 direction) {
    const float CELLS = 70.0;
    vec3 point = direction * CELLS;
    vec3 chance = scramble(ivec3(floor(point)));
    vec3 offset = fract(point) - (0.25 + 0.5 * chance);
    float radius = clamp(1.3 * u_pixel_angle * CELLS, 0.09, 0.25);
    float rank = fract(dot(chance, vec3(91.7, 57.3, 33.1)));
    float spot = max(1.0 - dot(offset, offset) / (radius * radius), 0.0);
    return mix(vec3(0.75, 0.85, 1), vec3(1, 0.9, 0.75), chance.x) * spot * (0.05 + 1.2 * pow(rank, 5.0));
}

float disc(vec2 point, float radius) {
    return clamp((radius - length(point)) / u_pixel_angle + 0.5, 0.0, 1.0);
}

void main() {
    vec3 direction = normalize(view_ray), sun = u_sun_direction;
    float to_sun = dot(direction, sun);
    // Far below the horizon the sky deepens again, as it would under a floating rock.
    float height = max(direction.y, 0.3 * direction.y * direction.y);

    float sunward = 0.5 + 0.5 * to_sun;
    sunward *= sunward;
    vec3 horizon = mix(u_sky_horizon, u_sky_glow.rgb, u_sky_glow.a * sunward * sunward);
    float phase = 0.75 * (1.0 + to_sun * to_sun);
    float low = (1.0 - height) * (1.0 - height);
    vec3 color = mix(u_sky_zenith * (0.7 + 0.3 * phase), horizon, low * low);

    // The heavens turn with the sun, about the x axis. They set behind the horizon's haze.
    vec3 turned = vec3(direction.x, dot(direction, vec3(0, -sun.z, sun.y)), to_sun);
    float risen = smoothstep(-0.015, 0.03, direction.y);
    float apart = 1.0 - abs(to_sun);
    if (to_sun > 0.0) {
        vec3 sun_color = mix(vec3(1, 0.62, 0.26), vec3(1, 0.96, 0.82), smoothstep(0.0, 0.4, sun.y));
        float halo = (0.5 / (1.0 + 500.0 * apart) + 0.2 / (1.0 + 30.0 * apart)) * to_sun;
        color += (1.0 - 0.6 * color) * sun_color * halo * 1.5 * smoothstep(-0.15, 0.03, sun.y);
        color = mix(color, sun_color + vec3(0.3, 0.28, 0.25), disc(turned.xy, 0.036) * risen);
    }
    if (sun.y < 0.1) {
        float night = 1.0 - smoothstep(-0.25, -0.02, sun.y);
        float is_moonward = float(to_sun < 0.0);
        color += stars(turned) * night * smoothstep(0.02, 0.25, direction.y);
        color -= vec3(0.13, 0.16, 0.22) * to_sun * is_moonward * night / (1.0 + 250.0 * apart);
        vec2 face = turned.xy / 0.034;
        float seas = smoothstep(0.2, 0.5, length(face - vec2(0.3, 0.3)))
                   * smoothstep(0.1, 0.36, length(face + vec2(0.4, -0.1)))
                   * smoothstep(0.0, 0.3, length(face + vec2(0.0, 0.55)));
        float moon = disc(turned.xy, 0.034) * is_moonward * risen * (1.0 - smoothstep(-0.05, 0.1, sun.y));
        color = mix(color, mix(vec3(0.70, 0.75, 0.85), vec3(0.93, 0.95, 1), seas), moon);
    }
    if (u_underwater) color = mix(u_sky_horizon, color, smoothstep(0.3, 0.8, direction.y));

    // Half a level of dither keeps slow gradients from banding.
    color += (fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) / 255.0;
    frag_color = vec4(color, 1);
}
