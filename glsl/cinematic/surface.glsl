#pragma once
// The shading of solid terrain, which chunk.frag and chunk_cutout.frag share.

#include "tile.glsl"
#include "haze.glsl"
#include "dither.glsl"
#include "lighting.glsl"
#include "relief.glsl"
#include "emission.glsl"

uniform vec3 u_eye;
uniform float u_time;
uniform bool u_underwater;

// chunk.vert describes these inputs.
in vec3 uv;
in vec3 position;
in float face_v;
in float sunset;
in vec3 lift;
in float foliage;
centroid in vec3 ambient;
centroid in float direct;
centroid in vec3 tint;
centroid in float sun;

layout(location = 0) out vec4 frag_color;

// Returns a smooth wave from -1 to 1 with a period of 1. It costs far less than a sine.
vec2 ripple(vec2 phase) {
    vec2 triangle = abs(fract(phase) * 2.0 - 1.0);
    // This is the polynomial of smoothstep(), stretched to run from -1 to 1.
    return triangle * triangle * (6.0 - 4.0 * triangle) - 1.0;
}

// Returns a factor for sunlight under water, with the net of bright lines that waves focus on the
// floor. The pattern does not jump when the engine wraps u_eye round to keep its numbers small.
float caustics() {
    if (u_refraction == 0) return 1.0;

    // The pattern shifts with height, so that walls show it too.
    vec2 slant = (position.y + u_eye.y) * vec2(0.7, -0.5);
    vec2 place = (position.xz + u_eye.xz + slant) * 0.25;
    // One pair of waves warps the place, so that the lines of the second pair are not straight.
    place += 0.17 * ripple(place.yx * vec2(1.5, 1.25) + u_time * vec2(0.11, 0.14));
    vec2 phases = vec2(dot(place, vec2(2, 1)), dot(place, vec2(-1, 2)));
    vec2 waves = ripple(phases + u_time * vec2(0.07, -0.1));

    // A line lies where the two waves cancel. Raising it to the sixth power makes it narrow.
    float line = 1.0 - 0.5 * abs(waves.x + waves.y);
    float line_cubed = line * (line * line);
    float distance_fade = min(dot(position, position) * 0.0003, 1.0);
    return mix(0.55 + 1.3 * line_cubed * line_cubed, 1.0, distance_fade);
}

// Returns the normal of the face. It is derived from the position, because another input from the
// vertex stage would add to the cost of every triangle.
vec3 face_normal() {
    vec3 rough_normal = cross(dFdx(position), dFdy(position));
    // Only the component that is at least as large as both the others is kept.
    vec3 size = abs(rough_normal);
    return sign(rough_normal) * step(size.yzx, size) * step(size.zxy, size);
}

// Returns the texture coordinates that this pixel shows, after the height map has displaced them.
vec3 place_seen() {
    return displaced(uv, position, face_normal());
}

// Lights and fogs a texel. `displaced_uv` is the result of place_seen().
vec4 shaded(vec4 texel, vec3 displaced_uv) {
    float from_map = soft_shadow(position, lift, pixel_chance());
    // chunk.vert sets `foliage` to -1 for a face under water.
    bool is_wet = foliage < -0.5;
    vec3 unshadowed = is_wet ? through_water(sun) * from_map * caustics() * sqrt(max(sun, 0.0))
                             : vec3(with_levels(from_map, position, sun));
    // The albedo is gamma-encoded. This pack takes the gamma to be 2, so a square root encodes.
    vec3 albedo = texel.rgb * (1.0 + tint * greenness(texel));

#if u_has_normal_maps || u_has_gloss_maps
    vec3 maps = textureGrad(u_surface_maps, displaced_uv, dFdx(uv.xy), dFdy(uv.xy)).rgb;
    vec3 flat_normal = face_normal();
    vec3 mapped_normal = bumped_normal(maps.xy, flat_normal);
    float gloss = maps.z;

    // The vertices were lit as if the face were flat, so both kinds of light are corrected for the
    // mapped normal. In shade, most light comes from above and from the sun's side.
    vec3 brightest_sky = vec3(0, 0.7, 0) + 0.5 * u_light_direction;
    float sky_correction = max(1.0 + 0.7 * dot(mapped_normal - flat_normal, brightest_sky), 0.2);
    float sun_correction = (facing_sun(mapped_normal) + 0.1) / (facing_sun(flat_normal) + 0.1);
    vec3 from_sky = ambient * sky_correction;
    vec3 from_sun = sunlight() * unshadowed * direct * min(sun_correction, 2.0);

    // A glossy surface has a Blinn-Phong highlight, and reflects the sky at grazing angles.
    vec3 ray = normalize(position);
    vec3 halfway = normalize(u_light_direction - ray);
    float highlight = pow(max(dot(mapped_normal, halfway), 0.0), 12.0 + 150.0 * gloss);
    float fresnel = pow(clamp(1.0 + dot(ray, mapped_normal), 0.0, 1.0), 4.0);
    vec3 specular = gloss * (from_sun * highlight * (0.3 + 1.5 * gloss) + from_sky * 0.6 * fresnel);
    vec3 color = sqrt(max(albedo * albedo * (from_sky + from_sun) + specular, 0.0));
#else
    vec3 color = albedo * sqrt(max(ambient + sunlight() * unshadowed * direct, 0.0));
#endif

    color = with_emission(color, displaced_uv, GLARE);
    if (u_refraction == 1 && u_underwater) {
        // The water also absorbs light, mostly red, on its way from the surface to the eye.
        const vec3 absorption = vec3(0.11, 0.025, 0.008);
        color /= 1.0 + length(position) * absorption;
    }
    return fogged(color, position, sunset);
}
